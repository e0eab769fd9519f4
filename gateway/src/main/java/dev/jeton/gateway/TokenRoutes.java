package dev.jeton.gateway;

import dev.jeton.gateway.client.ClientAuthenticator;
import dev.jeton.gateway.device.DeviceGrant;
import dev.jeton.gateway.discovery.DiscoveryEndpoint;
import dev.jeton.gateway.feed.FeedEndpoint;
import dev.jeton.gateway.grant.ClientCredentialsGrant;
import dev.jeton.gateway.grant.CodeGrant;
import dev.jeton.gateway.grant.Issuer;
import dev.jeton.gateway.grant.JwtBearerGrant;
import dev.jeton.gateway.grant.PasswordGrant;
import dev.jeton.gateway.grant.RefreshGrant;
import dev.jeton.gateway.grant.TokenEndpoint;
import dev.jeton.gateway.grant.TokenExchangeGrant;
import dev.jeton.gateway.http.Routes;
import dev.jeton.gateway.introspection.IntrospectionEndpoint;
import dev.jeton.gateway.introspection.TokenInfoEndpoint;
import dev.jeton.gateway.keys.JwksEndpoint;
import dev.jeton.gateway.keys.KeyRing;
import dev.jeton.gateway.oidc.IdTokenInfoEndpoint;
import dev.jeton.gateway.oidc.UserInfoEndpoint;
import dev.jeton.gateway.region.HomeCalls;
import dev.jeton.gateway.revocation.RevocationEndpoint;

/** The endpoints that programs call. */
final class TokenRoutes {
    private TokenRoutes() {}

    static void addTo(Routes routes, Parts parts) {
        ClientAuthenticator clients = parts.clients;
        KeyRing keys = parts.backend.keys();
        routes.add("POST", TokenEndpoint.ROUTE, clients.guarding(tokenEndpoint(parts)::handle))
                .add(
                        "POST",
                        IntrospectionEndpoint.ROUTE,
                        clients.guarding(new IntrospectionEndpoint(parts.resolver, keys::keys)::handle))
                .add(
                        "POST",
                        RevocationEndpoint.ROUTE,
                        clients.guarding(new RevocationEndpoint(parts.resolver, parts.journal)::handle))
                .add(
                        "POST",
                        IdTokenInfoEndpoint.ROUTE,
                        clients.guarding(new IdTokenInfoEndpoint(parts.idTokens, parts.resolver)::handle))
                .addGetAndPost(FeedEndpoint.ROUTE, clients.guarding(parts.feed::handle))
                .add("GET", TokenInfoEndpoint.ROUTE, new TokenInfoEndpoint(parts.bearers))
                .addGetAndPost(
                        UserInfoEndpoint.ROUTE, new UserInfoEndpoint(parts.bearers, parts.resolver, parts.profiles))
                .add("POST", HomeCalls.ROUTE, parts.homeCalls::answer)
                .addPublic(JwksEndpoint.ROUTE, new JwksEndpoint(keys))
                .addPublic(DiscoveryEndpoint.ROUTE, new DiscoveryEndpoint())
                .addPublic(DiscoveryEndpoint.OAUTH_ROUTE, new DiscoveryEndpoint());
    }

    private static TokenEndpoint tokenEndpoint(Parts parts) {
        Issuer issuer = new Issuer(parts.minter, parts.idTokens, parts.journal, parts.redeemer, parts.marks);
        return new TokenEndpoint(type -> switch (type) {
            case CLIENT_CREDENTIALS -> new ClientCredentialsGrant(issuer);
            case AUTHORIZATION_CODE -> new CodeGrant(parts.resolver, parts.sealer, issuer);
            case REFRESH_TOKEN -> new RefreshGrant(parts.resolver, issuer);
            case PASSWORD -> new PasswordGrant(parts.checker, issuer);
            case DEVICE_CODE -> new DeviceGrant(parts.sealer, parts.resolver, issuer);
            case TOKEN_EXCHANGE -> new TokenExchangeGrant(parts.resolver, issuer);
            case JWT_BEARER -> new JwtBearerGrant(parts.assertions, issuer);
        });
    }
}
