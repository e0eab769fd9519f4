package dev.jeton.gateway;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.jeton.gateway.client.ClientAuthenticator;
import dev.jeton.gateway.credential.CredentialChecker;
import dev.jeton.gateway.discovery.DiscoveryEndpoint;
import dev.jeton.gateway.grant.ClientCredentialsGrant;
import dev.jeton.gateway.grant.Issuer;
import dev.jeton.gateway.grant.PasswordGrant;
import dev.jeton.gateway.grant.RefreshGrant;
import dev.jeton.gateway.grant.TokenEndpoint;
import dev.jeton.gateway.http.Routes;
import dev.jeton.gateway.introspection.IntrospectionEndpoint;
import dev.jeton.gateway.introspection.TokenInfoEndpoint;
import dev.jeton.gateway.keys.JwksEndpoint;
import dev.jeton.gateway.keys.KeyRing;
import dev.jeton.gateway.log.Commands;
import dev.jeton.gateway.log.Redeemer;
import dev.jeton.gateway.realm.GrantType;
import dev.jeton.gateway.revocation.RevocationEndpoint;
import dev.jeton.gateway.token.BearerAuthenticator;
import dev.jeton.gateway.token.JwtReader;
import dev.jeton.gateway.token.Minter;
import dev.jeton.gateway.token.References;
import dev.jeton.gateway.token.TokenResolver;
import dev.jeton.state.query.TokenService;
import java.time.Clock;
import java.time.Duration;
import java.util.Map;

/** Puts the endpoints together. */
final class OAuthServer implements AutoCloseable {
    private static final Duration SETTLING_TIME = Duration.ofSeconds(5);

    private final TokenService service;
    private final KeyRing keys;
    private final CredentialChecker checker;
    private final Commands commands;
    private final Redeemer redeemer;
    private final Minter minter;
    private final TokenResolver resolver;

    OAuthServer(Backend backend, Clock clock) {
        service = backend.tokens();
        keys = backend.keys();
        checker = new CredentialChecker(clock);
        commands = new Commands(backend.region());
        redeemer = new Redeemer(service, commands, clock);
        References references = new References(keys.tokenKey());
        minter = new Minter(references, keys::keys, backend.region());
        resolver = new TokenResolver(references, new JwtReader(keys), service);
    }

    Routes addTo(Routes routes) {
        ClientAuthenticator clients = new ClientAuthenticator(checker);
        TokenEndpoint tokens = tokenEndpoint();
        DiscoveryEndpoint discovery = new DiscoveryEndpoint(tokens.grantTypes());
        return routes.add("POST", TokenEndpoint.ROUTE, clients.guarding(tokens::handle))
                .add("POST", IntrospectionEndpoint.ROUTE, clients.guarding(new IntrospectionEndpoint(resolver)::handle))
                .add(
                        "POST",
                        RevocationEndpoint.ROUTE,
                        clients.guarding(new RevocationEndpoint(resolver, commands, service)::handle))
                .add("GET", TokenInfoEndpoint.ROUTE, new TokenInfoEndpoint(new BearerAuthenticator(resolver)))
                .add("GET", JwksEndpoint.ROUTE, new JwksEndpoint(keys))
                .add("GET", DiscoveryEndpoint.ROUTE, discovery)
                .add("GET", DiscoveryEndpoint.OAUTH_ROUTE, discovery);
    }

    private TokenEndpoint tokenEndpoint() {
        Issuer issuer = new Issuer(minter, commands, service);
        return new TokenEndpoint(Map.of(
                GrantType.CLIENT_CREDENTIALS, new ClientCredentialsGrant(issuer),
                GrantType.PASSWORD, new PasswordGrant(checker, issuer),
                GrantType.REFRESH_TOKEN, new RefreshGrant(resolver, minter, issuer, redeemer)));
    }

    @Override
    public void close() {
        redeemer.whenSettled()
                .completeOnTimeout(null, SETTLING_TIME.toMillis(), MILLISECONDS)
                .join();
        checker.close();
    }
}
