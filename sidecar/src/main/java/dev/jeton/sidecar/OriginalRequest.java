package dev.jeton.sidecar;

import dev.jeton.http.RawRequest;
import dev.jeton.verifier.internal.Uris;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The method and URL that a client used at the proxy, which is what its DPoP proof is checked against. */
record OriginalRequest(String method, URI url) {
    // Clients send neither a fragment nor a dot segment, and the API may not resolve them as the check of a proof does.
    private static final Pattern AMBIGUOUS = Pattern.compile("(?i)#|/(?:\\.|%2e){1,2}(?:/|$)");
    /**
     * Reads it from the proxy's question. Empty if the headers do not add up to exactly one URL.
     *
     * @param pathAfterAuth what follows {@code /auth}: Envoy appends the original path, and the others send it in a header
     * @param publicUrl the API's own address, or null to take the proxy's word for it
     */
    static Optional<OriginalRequest> of(RawRequest asked, String pathAfterAuth, @Nullable URI publicUrl) {
        boolean inHeaders = pathAfterAuth.isEmpty();
        String method = inHeaders ? header(asked, "X-Forwarded-Method", asked.method()) : asked.method();
        String target = inHeaders ? header(asked, "X-Forwarded-Uri", "/").split("\\?", 2)[0] : pathAfterAuth;
        // A header's bytes arrive as ISO 8859-1.
        String path = Uris.escapeStrays(target.getBytes(StandardCharsets.ISO_8859_1));
        if (!path.startsWith("/") || AMBIGUOUS.matcher(target).find()) {
            return Optional.empty();
        }
        Optional<String> url = publicUrl == null
                ? forwardedOrigin(asked).map(origin -> origin + path)
                : Optional.of(Uris.under(publicUrl, path));
        try {
            return url.map(text -> new OriginalRequest(method, URI.create(text)));
        } catch (IllegalArgumentException notAUrl) {
            return Optional.empty();
        }
    }

    // Each part is checked by itself, or a host such as "x?" would turn the path into a query.
    private static Optional<String> forwardedOrigin(RawRequest asked) {
        String scheme = header(asked, "X-Forwarded-Proto", "http");
        String host = header(asked, "X-Forwarded-Host", header(asked, "Host", ""));
        return scheme.matches("(?i)https?") && Uris.isHostAndPort(host)
                ? Optional.of(scheme + "://" + host)
                : Optional.empty();
    }

    // A repeated header matches nothing, since one of its values may be the caller's.
    private static String header(RawRequest asked, String name, String otherwise) {
        List<String> values = asked.headers(name);
        return values.isEmpty() ? otherwise : values.size() == 1 ? values.get(0) : "";
    }
}
