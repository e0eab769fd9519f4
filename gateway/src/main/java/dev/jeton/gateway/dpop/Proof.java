package dev.jeton.gateway.dpop;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.jwk.JWK;
import dev.jeton.gateway.credential.FastHash;
import dev.jeton.gateway.http.ErrorCode;
import dev.jeton.gateway.http.Refusal;
import dev.jeton.gateway.http.Request;
import dev.jeton.gateway.log.Marks;
import dev.jeton.gateway.outbound.ForeignJwt;
import dev.jeton.state.id.Base64Url;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** A DPoP proof that has passed every check of RFC 9449 4.3 but the one for replay. */
public record Proof(String key, String id, long expiresAtMs) {
    /**
     * The request's proof, if it has one.
     *
     * @param accessToken the token that it must be for, or null at the token endpoint
     */
    public static Optional<Proof> of(Request request, @Nullable String accessToken) {
        List<String> headers = request.http().headers("DPoP");
        if (headers.isEmpty()) {
            return Optional.empty();
        }
        boolean atResource = accessToken != null;
        ForeignJwt jwt = ForeignJwt.parse(headers.get(0))
                .filter(parsed -> headers.size() == 1)
                .orElseThrow(
                        () -> invalid("dpop_malformed", "is not one JWT with an asymmetric signature", atResource));
        JWK key = jwt.signed().getHeader().getJWK();
        if (!"dpop+jwt".equalsIgnoreCase(String.valueOf(jwt.signed().getHeader().getType()))
                || jwt.text("jti").isEmpty()) {
            throw invalid("dpop_malformed", "needs typ dpop+jwt and a jti", atResource);
        }
        if (key == null || key.isPrivate() || !jwt.isSignedBy(key)) {
            throw invalid("dpop_signature", "is not signed by the public key in its header", atResource);
        }
        if (!jwt.text("htm").equals(request.http().method())
                || !normalised(jwt.text("htu")).equals(normalised(request.url()))) {
            throw invalid("dpop_target", "is for another method or URL", atResource);
        }
        if (jwt.timeMs("iat") < request.nowMs() - ForeignJwt.SKEW_MS
                || jwt.timeMs("iat") > request.nowMs() + ForeignJwt.SKEW_MS) {
            throw invalid("dpop_time", "was not made within a minute of now", atResource);
        }
        if (accessToken != null && !jwt.text("ath").equals(Base64Url.encode(FastHash.sha256(accessToken)))) {
            throw invalid("dpop_token", "is for another access token", true);
        }
        return Optional.of(new Proof(thumbprint(key), jwt.text("jti"), jwt.timeMs("iat") + ForeignJwt.SKEW_MS));
    }

    /** Call it only once the rest of the request is known to be good, so that strangers cannot fill the store. */
    public CompletableFuture<Void> spend(Marks marks, Request request, boolean atResource) {
        return marks.spend(List.of("dpop", key, id), expiresAtMs, request).thenAccept(first -> {
            if (!first) {
                throw invalid("dpop_replayed", "has been used before", atResource);
            }
        });
    }

    static Refusal invalid(String reason, String flaw, boolean atResource) {
        String description = "The DPoP proof " + flaw + ".";
        return atResource
                ? ErrorCode.INVALID_RESOURCE_PROOF
                        .because(reason, description)
                        .withHeader("WWW-Authenticate", "DPoP error=\"invalid_dpop_proof\"")
                : ErrorCode.INVALID_DPOP_PROOF.because(reason, description);
    }

    // RFC 3986 6.2.2 and 6.2.3, without the query and fragment.
    private static String normalised(String url) {
        try {
            URI uri = new URI(url).normalize();
            int port = uri.getPort() >= 0 ? uri.getPort() : "https".equalsIgnoreCase(uri.getScheme()) ? 443 : 80;
            return (uri.getScheme() + "://" + uri.getHost()).toLowerCase(Locale.ROOT) + ":" + port + uri.getPath();
        } catch (URISyntaxException e) {
            return url;
        }
    }

    private static String thumbprint(JWK key) {
        try {
            return key.computeThumbprint().toString();
        } catch (JOSEException e) {
            throw new IllegalStateException("every JDK has SHA-256", e);
        }
    }
}
