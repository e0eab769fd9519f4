package dev.jeton.verifier;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.nimbusds.jose.util.JSONObjectUtils;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.URLEncoder;
import java.text.ParseException;
import java.time.Duration;
import java.util.Base64;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The calls to Jeton. Thread-safe. */
final class Server {
    /** Jeton will not serve this client, however often it asks. */
    static final class RefusedException extends IOException {
        private static final long serialVersionUID = 1L;

        RefusedException(String message) {
            super(message);
        }
    }

    /** A JSON object, and how long it may be cached. */
    record Document(Map<String, Object> json, Duration maxAge) {}

    private static final String FEED = "/revocations";
    private static final int TIMEOUT_MS = 5_000;
    private static final int MAX_BYTES = 1 << 20;
    private static final Pattern MAX_AGE = Pattern.compile("max-age=(\\d{1,9})");

    private final String issuer;
    private final String basic;
    private final AtomicInteger current = new AtomicInteger();
    private volatile List<String> bases;

    Server(URI issuer, String clientId, String secret, List<URI> gateways) {
        this.issuer = issuer.toString();
        this.basic = "Basic "
                + Base64.getEncoder()
                        .encodeToString((URLEncoder.encode(clientId, UTF_8) + ":" + URLEncoder.encode(secret, UTF_8))
                                .getBytes(UTF_8));
        this.bases = gateways.stream().map(Server::withoutSlash).toList();
    }

    static URI checked(URI url) {
        if (url.getHost() == null || !String.valueOf(url.getScheme()).matches("https?")) {
            throw new IllegalArgumentException(url + " is not an http or https URL.");
        }
        return url;
    }

    String issuer() {
        return issuer;
    }

    Document keySet() throws IOException {
        return read(open(base() + "/connect/jwk_uri"));
    }

    HttpURLConnection feed(String cursor) throws IOException {
        HttpURLConnection connection = open(base() + FEED);
        connection.setRequestProperty("Authorization", basic);
        connection.setRequestProperty("Accept", "text/event-stream");
        if (!cursor.isEmpty()) {
            connection.setRequestProperty("Last-Event-ID", cursor);
        }
        return connection;
    }

    Verification introspect(String token) throws IOException {
        HttpURLConnection connection = open(base() + "/introspect");
        connection.setRequestProperty("Authorization", basic);
        connection.setDoOutput(true);
        try (OutputStream out = connection.getOutputStream()) {
            out.write(("token=" + URLEncoder.encode(token, UTF_8)).getBytes(UTF_8));
        }
        Map<String, Object> answer = read(connection).json();
        return Boolean.TRUE.equals(answer.remove("active"))
                ? new Verification.Valid(Collections.unmodifiableMap(answer))
                : new Verification.Invalid(Verification.Reason.INACTIVE);
    }

    void tryAnotherGateway() {
        current.incrementAndGet();
    }

    static InputStream bodyOf(HttpURLConnection connection) throws IOException {
        int status = connection.getResponseCode();
        if (status == 401 || status == 403) {
            throw new RefusedException(connection.getURL()
                    + (status == 401
                            ? " refuses the client's id or secret"
                            : " needs the scope jeton-revocations in the client's configuration"));
        }
        if (status != 200) {
            throw new IOException(connection.getURL() + " answered " + status);
        }
        return connection.getInputStream();
    }

    private String base() throws IOException {
        if (bases.isEmpty()) {
            Map<String, Object> metadata = read(open(
                            withoutSlash(URI.create(issuer)) + "/.well-known/openid-configuration"))
                    .json();
            if (!issuer.equals(metadata.get("issuer"))
                    || !(metadata.get("jeton_revocations_endpoint") instanceof String feed)
                    || !feed.endsWith(FEED)) {
                throw new RefusedException(issuer + " is not the issuer of a Jeton realm; that server says it is "
                        + metadata.get("issuer"));
            }
            bases = List.of(feed.substring(0, feed.length() - FEED.length()));
        }
        return bases.get(Math.floorMod(current.get(), bases.size()));
    }

    // Not java.net.http: it has no timeout for a stream that falls silent.
    private static HttpURLConnection open(String url) throws IOException {
        HttpURLConnection connection =
                (HttpURLConnection) URI.create(url).toURL().openConnection();
        connection.setConnectTimeout(TIMEOUT_MS);
        connection.setReadTimeout(TIMEOUT_MS);
        connection.setInstanceFollowRedirects(false);
        return connection;
    }

    private static Document read(HttpURLConnection connection) throws IOException {
        try (InputStream in = bodyOf(connection)) {
            Matcher maxAge = MAX_AGE.matcher(String.valueOf(connection.getHeaderField("Cache-Control")));
            return new Document(
                    JSONObjectUtils.parse(new String(in.readNBytes(MAX_BYTES), UTF_8)),
                    Duration.ofSeconds(maxAge.find() ? Long.parseLong(maxAge.group(1)) : 60));
        } catch (ParseException e) {
            throw new IOException(connection.getURL() + " did not answer with JSON", e);
        }
    }

    private static String withoutSlash(URI url) {
        return url.toString().replaceFirst("/$", "");
    }
}
