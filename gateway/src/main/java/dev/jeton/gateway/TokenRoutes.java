package dev.jeton.gateway;

import dev.jeton.gateway.authentication.client.ClientAuthenticator;
import dev.jeton.gateway.browser.upstream.UpstreamAssertions;
import dev.jeton.gateway.config.ClientJson;
import dev.jeton.gateway.http.Routes;
import dev.jeton.gateway.keys.KeyRing;
import dev.jeton.gateway.oauth.GrantTable;
import dev.jeton.gateway.oauth.discovery.DiscoveryEndpoint;
import dev.jeton.gateway.oauth.discovery.JwksEndpoint;
import dev.jeton.gateway.oauth.feed.FeedEndpoint;
import dev.jeton.gateway.oauth.grant.TokenEndpoint;
import dev.jeton.gateway.oauth.introspection.IntrospectionEndpoint;
import dev.jeton.gateway.oauth.introspection.TokenInfoEndpoint;
import dev.jeton.gateway.oauth.logout.UpstreamLogoutEndpoint;
import dev.jeton.gateway.oauth.oidc.IdTokenInfoEndpoint;
import dev.jeton.gateway.oauth.oidc.UserInfoEndpoint;
import dev.jeton.gateway.oauth.oidc.UserInfoFormat;
import dev.jeton.gateway.oauth.registration.RegistrationEndpoint;
import dev.jeton.gateway.oauth.registration.SectorDocuments;
import dev.jeton.gateway.oauth.revocation.GlobalRevocationEndpoint;
import dev.jeton.gateway.oauth.revocation.NamedUsers;
import dev.jeton.gateway.oauth.revocation.RevocationEndpoint;
import dev.jeton.gateway.oauth.signals.Transmitter;
import dev.jeton.gateway.token.log.Commands;
import dev.jeton.gateway.token.log.CutOffs;
import dev.jeton.gateway.token.log.GrantSearch;
import dev.jeton.gateway.token.region.RegionCalls;

/** The endpoints that programs call. */
final class TokenRoutes {
    private TokenRoutes() {}

    static void addTo(Routes routes, Components components) {
        ClientAuthenticator clients = components.clients;
        KeyRing keys = components.backend.keys();
        routes.add("POST", TokenEndpoint.ROUTE, clients.guarding(tokenEndpoint(components)::handle))
                .add(
                        "POST",
                        IntrospectionEndpoint.ROUTE,
                        clients.guarding(
                                new IntrospectionEndpoint(components.resolver, keys::keys, components.subjects)
                                        ::handle))
                .add(
                        "POST",
                        RevocationEndpoint.ROUTE,
                        clients.guarding(new RevocationEndpoint(components.resolver, components.tokenLog)::handle))
                .add(
                        "POST",
                        IdTokenInfoEndpoint.ROUTE,
                        clients.guarding(new IdTokenInfoEndpoint(components.idTokens, components.resolver)::handle))
                .addGetAndPost(FeedEndpoint.ROUTE, clients.guarding(components.feed::handle))
                .add("GET", TokenInfoEndpoint.ROUTE, new TokenInfoEndpoint(components.bearers, components.subjects))
                .addGetAndPost(
                        UserInfoEndpoint.ROUTE,
                        new UserInfoEndpoint(
                                components.bearers,
                                components.resolver,
                                components.users,
                                components.terms,
                                components.subjects,
                                new UserInfoFormat(keys::keys, components.fetcher)))
                .add("POST", RegionCalls.ROUTE, components.regionCalls::answer)
                .addPublic(JwksEndpoint.ROUTE, new JwksEndpoint(keys))
                .addPublic(DiscoveryEndpoint.ROUTE, new DiscoveryEndpoint())
                .addPublic(DiscoveryEndpoint.OAUTH_ROUTE, new DiscoveryEndpoint());
        addRegistration(routes, components);
        addRevocationsFromOutside(routes, components);
        new Transmitter(components.bearers, components.deliveries, components.securityEvents).addTo(routes);
    }

    private static void addRevocationsFromOutside(Routes routes, Components components) {
        Backend backend = components.backend;
        UpstreamAssertions upstreams = upstreamAssertions(components);
        routes.add(
                        "POST",
                        UpstreamLogoutEndpoint.ROUTE,
                        new UpstreamLogoutEndpoint(upstreams, components.tokenLog, components.replayGuard))
                .add(
                        "POST",
                        GlobalRevocationEndpoint.ROUTE,
                        new GlobalRevocationEndpoint(
                                components.bearers,
                                upstreams,
                                components.replayGuard,
                                new NamedUsers(components.aliases, new GrantSearch(backend.tokens())),
                                new CutOffs(new Commands(backend.region()), backend.tokens(), components.clock)));
    }

    private static UpstreamAssertions upstreamAssertions(Components components) {
        return new UpstreamAssertions(components.fetcher, components.profiles, components.aliases);
    }

    private static void addRegistration(Routes routes, Components components) {
        RegistrationEndpoint registration = new RegistrationEndpoint(
                components.backend.registry(),
                components.registryWriter,
                new ClientJson(),
                components.bearers,
                new SectorDocuments(components.fetcher.guarded()),
                components.clock);
        routes.add("POST", RegistrationEndpoint.ROUTE, registration::register)
                .add("GET", RegistrationEndpoint.ROUTE, registration::read)
                .add("PUT", RegistrationEndpoint.ROUTE, registration::replace)
                .add("DELETE", RegistrationEndpoint.ROUTE, registration::delete);
    }

    private static TokenEndpoint tokenEndpoint(Components components) {

        return new TokenEndpoint(
                GrantTable.handlers(new GrantTable.Services(
                        components.issuer,
                        components.resolver,
                        components.sealer,
                        components.idTokens,
                        components.passwords,
                        components.assertions,
                        upstreamAssertions(components),
                        new GrantSearch(components.backend.tokens()))),
                components.fetcher);
    }
}
