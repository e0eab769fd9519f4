package dev.jeton.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.InetAddress;
import java.security.cert.X509Certificate;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import javax.net.ssl.SSLPeerUnverifiedException;
import javax.net.ssl.SSLSession;
import org.jspecify.annotations.Nullable;

/** An HTTP request, before it is known which realm and endpoint it is for. */
public final class RawRequest {
    private static final String MERGE_PATCH = "application/merge-patch+json";

    private final InetAddress peer;
    private final String method;
    private final String path;
    private final String query;
    private final Function<String, List<String>> headers;
    private final byte[] body;
    private @Nullable SSLSession tls;

    /** The path and query are as they were sent, not decoded. */
    public RawRequest(
            InetAddress peer,
            String method,
            String path,
            String query,
            Function<String, List<String>> headers,
            byte[] body) {
        this.peer = peer;
        this.method = method;
        this.path = path;
        this.query = query;
        this.headers = headers;
        this.body = body;
    }

    RawRequest over(@Nullable SSLSession session) {
        tls = session;
        return this;
    }

    /** The chain that the other end has shown in the TLS handshake, or none. It holds the first one's key, and nothing else has been checked. */
    public List<X509Certificate> peerCertificates() {
        try {
            return tls == null
                    ? List.of()
                    : Arrays.stream(tls.getPeerCertificates())
                            .map(X509Certificate.class::cast)
                            .toList();
        } catch (SSLPeerUnverifiedException noneShown) {
            return List.of();
        }
    }

    /** The other end of the connection, which may be a proxy. */
    public InetAddress peer() {
        return peer;
    }

    public String method() {
        return method;
    }

    public String path() {
        return path;
    }

    /** Refuses a repeated header, since a proxy may have gone by the other one. */
    public Optional<String> header(String name) {
        List<String> all = headers.apply(name);
        if (all.size() > 1) {
            throw ErrorCode.INVALID_REQUEST.because("repeated_header", "The header " + name + " is repeated.");
        }
        return all.isEmpty() ? Optional.empty() : Optional.of(all.get(0));
    }

    /** What follows the scheme in {@code Authorization}, if it has that scheme. */
    public Optional<String> authorization(String scheme) {
        return header("Authorization")
                .filter(value -> value.regionMatches(true, 0, scheme + " ", 0, scheme.length() + 1))
                .map(value -> value.substring(scheme.length()).strip());
    }

    public List<String> headers(String name) {
        return headers.apply(name);
    }

    /** By name, oldest first. Of two with one name, the first counts. */
    public Map<String, String> cookies() {
        Map<String, String> cookies = new LinkedHashMap<>();
        headers.apply("Cookie").stream()
                .flatMap(line -> Arrays.stream(line.split(";")))
                .map(pair -> pair.strip().split("=", 2))
                .filter(pair -> pair.length == 2)
                .forEach(pair -> cookies.putIfAbsent(pair[0], pair[1]));
        return cookies;
    }

    /** Whether {@code Accept} names this media type itself. */
    public boolean accepts(String type) {
        return headers.apply("Accept").stream()
                .anyMatch(types -> types.toLowerCase(Locale.ROOT).contains(type));
    }

    public boolean hasBody() {
        return body.length > 0;
    }

    public boolean isPost() {
        return method.equals("POST");
    }

    /** The form of a POST, and otherwise the query. */
    public Parameters parameters() {
        return isPost() ? form() : query();
    }

    public Parameters query() {
        return Parameters.parse(query, UTF_8);
    }

    public Map<String, Object> json() {
        boolean isPatch = method.equals("PATCH")
                && header("Content-Type")
                        .filter(type -> type.startsWith(MERGE_PATCH))
                        .isPresent();
        return Json.readObject(
                bodyAs(isPatch ? MERGE_PATCH : "application/json").text());
    }

    public Parameters form() {
        BodyText form = bodyAs("application/x-www-form-urlencoded");
        return Parameters.parse(form.text(), form.escapeCharset());
    }

    private BodyText bodyAs(String mediaType) {
        return BodyText.read(
                ContentCoding.decode(body, header("Content-Encoding")),
                header("Content-Type").orElse(null),
                mediaType);
    }
}
