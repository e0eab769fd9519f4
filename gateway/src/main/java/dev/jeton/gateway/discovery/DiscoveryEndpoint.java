package dev.jeton.gateway.discovery;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.jeton.gateway.grant.TokenEndpoint;
import dev.jeton.gateway.http.Endpoint;
import dev.jeton.gateway.http.Request;
import dev.jeton.gateway.http.Response;
import dev.jeton.gateway.introspection.IntrospectionEndpoint;
import dev.jeton.gateway.keys.JwksEndpoint;
import dev.jeton.gateway.realm.GrantType;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.revocation.RevocationEndpoint;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/** The realm's metadata (RFC 8414 and OpenID Connect Discovery). It lists only what works. */
public final class DiscoveryEndpoint implements Endpoint {
    public static final String ROUTE = ".well-known/openid-configuration";
    public static final String OAUTH_ROUTE = ".well-known/oauth-authorization-server";

    private static final List<String> CONFIDENTIAL = List.of("client_secret_basic", "client_secret_post");
    private static final List<String> ANY_CLIENT =
            Stream.concat(CONFIDENTIAL.stream(), Stream.of("none")).toList();

    private final Set<GrantType> grantTypes;

    public DiscoveryEndpoint(Set<GrantType> grantTypes) {
        this.grantTypes = grantTypes;
    }

    @Override
    public CompletableFuture<Response> handle(Request request) {
        Realm realm = request.realm();
        Map<String, Object> metadata = new LinkedHashMap<>();
        metadata.put("issuer", realm.issuer());
        metadata.put("token_endpoint", realm.url(TokenEndpoint.ROUTE));
        metadata.put("introspection_endpoint", realm.url(IntrospectionEndpoint.ROUTE));
        metadata.put("revocation_endpoint", realm.url(RevocationEndpoint.ROUTE));
        metadata.put("jwks_uri", realm.url(JwksEndpoint.ROUTE));
        metadata.put("response_types_supported", List.of());
        metadata.put(
                "grant_types_supported",
                grantTypes.stream().map(GrantType::value).toList());
        metadata.put("token_endpoint_auth_methods_supported", ANY_CLIENT);
        metadata.put("revocation_endpoint_auth_methods_supported", ANY_CLIENT);
        metadata.put("introspection_endpoint_auth_methods_supported", CONFIDENTIAL);
        return completedFuture(Response.json(metadata).cacheableFor(Duration.ofMinutes(5)));
    }
}
