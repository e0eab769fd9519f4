package dev.jeton.gateway.oauth.discovery;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.nimbusds.jose.jwk.JWKSet;
import dev.jeton.gateway.http.Endpoint;
import dev.jeton.gateway.http.Request;
import dev.jeton.gateway.keys.KeyRing;
import dev.jeton.http.Response;
import java.util.concurrent.CompletableFuture;

/** {@code connect/jwk_uri}: the realm's public keys (RFC 7517 5). */
public final class JwksEndpoint implements Endpoint {
    public static final String ROUTE = "connect/jwk_uri";

    private final KeyRing ring;

    public JwksEndpoint(KeyRing ring) {
        this.ring = ring;
    }

    @Override
    public CompletableFuture<Response> handle(Request request) {
        JWKSet published = new JWKSet(ring.keys().published(request.realm().name()));
        return completedFuture(Response.json(published.toJSONObject())
                .cacheableFor(request.realm().keys().maxAge()));
    }
}
