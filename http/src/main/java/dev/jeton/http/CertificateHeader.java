package dev.jeton.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.io.ByteArrayInputStream;
import java.net.URLDecoder;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Reads the client's certificate from the header in which a proxy passes it on: URL-encoded PEM (nginx), a byte sequence (RFC 9440), Envoy's
 * {@code X-Forwarded-Client-Cert}, or bare base64 (Traefik, HAProxy).
 */
public final class CertificateHeader {
    private static final int MAX_CHAIN = 8;
    private static final Pattern NAME = Pattern.compile("[A-Za-z0-9-]{1,64}");
    // Each of Envoy's fields is matched whole, so that the text of a quoted subject cannot pass for a field.
    private static final Pattern ENVOY_FIELD =
            Pattern.compile("\\G(\\w++)=(?:\"((?:[^\"\\\\]++|\\\\.)*+)\"|([^;,\"]*+))(?:;|\\z)");
    private static final Pattern ENVOY_START = Pattern.compile("(?i)(?:By|Hash|Cert|Chain|Subject|URI|DNS)=");
    private static final Pattern BETWEEN_CERTIFICATES = Pattern.compile("-----(?:BEGIN|END) CERTIFICATE-----|[,:]");

    private CertificateHeader() {}

    public static boolean isName(String text) {
        return NAME.matcher(text).matches();
    }

    /** The client's own certificate first, then any that lead to its CA. None if the header is missing, repeated or unreadable. */
    public static List<X509Certificate> read(RawRequest request, String name) {
        List<String> values = request.headers(name);
        if (values.size() != 1) {
            return List.of();
        }
        // RFC 9440 2.3. Nothing but the first certificate is taken on the proxy's word.
        String chain = String.join(",", request.headers(name + "-Chain"));
        List<X509Certificate> own = parse(values.get(0).strip());
        return own.size() == 1
                ? Stream.concat(own.stream(), parse(chain).stream()).toList()
                : own;
    }

    private static List<X509Certificate> parse(String value) {
        try {
            String encoded = ENVOY_START.matcher(value).lookingAt() ? inEnvoysForm(value) : value;
            List<X509Certificate> chain = new ArrayList<>();
            // A plus is base64's own, and no space.
            for (String part : BETWEEN_CERTIFICATES.split(URLDecoder.decode(encoded.replace("+", "%2B"), UTF_8), -1)) {
                if (!part.isBlank() && chain.size() < MAX_CHAIN) {
                    byte[] der = Base64.getDecoder().decode(part.replaceAll("\\s", ""));
                    chain.add((X509Certificate)
                            CertificateFactory.getInstance("X.509").generateCertificate(new ByteArrayInputStream(der)));
                }
            }
            return chain;
        } catch (CertificateException | IllegalArgumentException unreadable) {
            return List.of();
        }
    }

    // Empty if several proxies have each added an element, since the first may be the caller's own invention.
    private static String inEnvoysForm(String value) {
        Map<String, String> fields = new HashMap<>();
        Matcher field = ENVOY_FIELD.matcher(value);
        int end = 0;
        while (field.find()) {
            fields.put(field.group(1).toLowerCase(Locale.ROOT), requireNonNullElse(field.group(2), field.group(3)));
            end = field.end();
        }
        return end == value.length() ? fields.getOrDefault("chain", fields.getOrDefault("cert", "")) : "";
    }
}
