package dev.jeton.verifier.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.net.URI;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Compares URIs by the normal form of RFC 3986 6.2.2 and 6.2.3. Every method takes time linear in its input. */
public final class Uris {
    private static final String UNRESERVED_MARKS = "-._~";
    private static final String DELIMITERS = ":/?@!$&'()*+,;=";
    private static final HexFormat HEX = HexFormat.of().withUpperCase();
    private static final Pattern HIERARCHICAL =
            Pattern.compile("([A-Za-z][A-Za-z0-9+.-]*+):(?://([^/?#]*+))?([^?#]*+)(\\?[^#]*+)?(#.*+)?", Pattern.DOTALL);
    // Not java.net.URI's idea of a host, which finds none in a name with an underscore.
    private static final Pattern HOST_AND_PORT = Pattern.compile("([\\w.~-]++|\\[[\\p{XDigit}:.]++])(?::(\\d{0,5}))?");

    private Uris() {}

    /** Whether two texts are one URI. A text that is no absolute URI, such as a client's id, equals only itself. */
    public static boolean areEqual(String one, String other) {
        return one.equals(other) || normalise(one).equals(normalise(other));
    }

    /** The normal form, or the text itself if it is no absolute URI. */
    public static String normalise(String uri) {
        return normalise(uri, Uris::removeDotSegments);
    }

    /** The same, for a URI in which {@code ..} is a sign of an attack, and so must not match. */
    public static String normaliseKeepingDots(String uri) {
        return normalise(uri, UnaryOperator.identity());
    }

    /** The normal form of a path that starts with a slash. */
    public static String normalisePath(String path) {
        return removeDotSegments(normaliseEscapes(path));
    }

    /** The normal form of an http or https URL without its query and fragment, or empty for anything else. */
    public static Optional<String> target(String url) {
        Matcher parts = HIERARCHICAL.matcher(url);
        return parts.matches() && isWeb(parts.group(1)) && parts.group(2) != null && isHostAndPort(parts.group(2))
                ? Optional.of(normalise(url.substring(0, parts.end(3))))
                : Optional.empty();
    }

    /** An API's own address, in normal form and without a last slash. Empty unless it is an http or https URL with no query or fragment. */
    public static Optional<URI> apiAddress(String url) {
        return target(url)
                .filter(normal -> !url.contains("?") && !url.contains("#"))
                .map(normal -> URI.create(normal.endsWith("/") ? normal.substring(0, normal.length() - 1) : normal));
    }

    /** The URL of a request's path at an {@link #apiAddress}. A proxy may have kept the address's own path, or stripped it. */
    public static String under(URI address, String path) {
        String prefix = address.getRawPath();
        return address + ((path + "/").startsWith(prefix + "/") ? path.substring(prefix.length()) : path);
    }

    /** Whether this is a host with an optional port, and holds nothing that would begin another part of a URL. */
    public static boolean isHostAndPort(String text) {
        return HOST_AND_PORT.matcher(text).matches();
    }

    /** Percent-encodes what browsers leave in a path or query although RFC 3986 forbids it, such as {@code |}. */
    public static String escapeStrays(byte[] pathAndQuery) {
        StringBuilder escaped = new StringBuilder(pathAndQuery.length);
        for (int i = 0; i < pathAndQuery.length; i++) {
            char next = (char) (pathAndQuery[i] & 0xff);
            boolean beginsEscape = next == '%'
                    && i + 2 < pathAndQuery.length
                    && HexFormat.isHexDigit(pathAndQuery[i + 1])
                    && HexFormat.isHexDigit(pathAndQuery[i + 2]);
            if (beginsEscape || isUnreserved(next) || DELIMITERS.indexOf(next) >= 0) {
                escaped.append(next);
            } else {
                HEX.toHexDigits(escaped.append('%'), pathAndQuery[i]);
            }
        }
        return escaped.toString();
    }

    /** The same for a whole URI, whose scheme, host and fragment stay as they are. */
    public static String escapeStrays(String uri) {
        Matcher parts = HIERARCHICAL.matcher(uri);
        if (!parts.matches()) {
            return uri;
        }
        int end = Math.max(parts.end(3), parts.end(4));
        return uri.substring(0, parts.start(3))
                + escapeStrays(uri.substring(parts.start(3), end).getBytes(UTF_8))
                + uri.substring(end);
    }

    private static String normalise(String uri, UnaryOperator<String> dots) {
        Matcher parts = HIERARCHICAL.matcher(uri);
        if (!parts.matches()) {
            return uri;
        }
        String scheme = parts.group(1).toLowerCase(Locale.ROOT);
        String authority = parts.group(2) == null ? "" : "//" + normaliseAuthority(scheme, parts.group(2));
        String path = normaliseEscapes(parts.group(3));
        if (path.isEmpty() && isWeb(scheme)) {
            path = "/";
        }
        if (path.startsWith("/")) {
            path = dots.apply(path);
        }
        // RFC 3986 3.3: or the path of https:/.//host would turn into an authority.
        String beforePath = authority.isEmpty() && path.startsWith("//") ? "/." : authority;
        return scheme + ":" + beforePath + path
                + normaliseEscapes(requireNonNullElse(parts.group(4), ""))
                + requireNonNullElse(parts.group(5), "");
    }

    private static String normaliseAuthority(String scheme, String authority) {
        Matcher parts = HOST_AND_PORT.matcher(authority);
        if (!parts.matches()) {
            return authority;
        }
        String host = parts.group(1).toLowerCase(Locale.ROOT);
        if (parts.group(2) == null || parts.group(2).isEmpty()) {
            return host;
        }
        int port = Integer.parseInt(parts.group(2));
        return isWeb(scheme) && port == (scheme.equals("https") ? 443 : 80) ? host : host + ":" + port;
    }

    // A reserved character stays encoded: %2F is no slash.
    private static String normaliseEscapes(String text) {
        String escaped = escapeStrays(text.getBytes(UTF_8));
        StringBuilder normal = new StringBuilder(escaped.length());
        int from = 0;
        for (int at = escaped.indexOf('%'); at >= 0; at = escaped.indexOf('%', from)) {
            char meant = (char) HexFormat.fromHexDigits(escaped, at + 1, at + 3);
            normal.append(escaped, from, at)
                    .append(isUnreserved(meant) ? String.valueOf(meant) : "%" + HEX.toHexDigits((byte) meant));
            from = at + 3;
        }
        return normal.append(escaped, from, escaped.length()).toString();
    }

    // RFC 3986 5.2.4. URI.normalize takes quadratic time, and also merges slashes.
    private static String removeDotSegments(String path) {
        if (!path.contains("/.")) {
            return path;
        }
        Deque<String> kept = new ArrayDeque<>();
        for (String segment : path.substring(1).split("/", -1)) {
            if (segment.equals("..")) {
                kept.pollLast();
            } else if (!segment.equals(".")) {
                kept.add(segment);
            }
        }
        if (path.endsWith("/.") || path.endsWith("/..")) {
            kept.add("");
        }
        return "/" + String.join("/", kept);
    }

    private static boolean isUnreserved(char character) {
        return (character < 0x80 && Character.isLetterOrDigit(character)) || UNRESERVED_MARKS.indexOf(character) >= 0;
    }

    private static boolean isWeb(String scheme) {
        return scheme.equalsIgnoreCase("https") || scheme.equalsIgnoreCase("http");
    }
}
