package dev.jeton.gateway.oauth.registration;

import dev.jeton.gateway.realm.ClientPolicy;
import dev.jeton.gateway.realm.RedirectUris;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.regex.Pattern;

/** The URIs that a client may choose for itself. The rules are stricter than for an operator, who is trusted. */
final class StrangerUris {
    /** Schemes that the browser or the system acts on by itself, or that open a site in a browser, and so are no app's own. */
    private static final Pattern NO_APPS_SCHEME = Pattern.compile(
            "(?i)javascript|vbscript|data|blob|file|filesystem|about|view-source|intent|ftp|wss?|mailto|tel|sms|smb|jar|urn|search-ms|googlechromes?|firefox(?:-focus)?|brave|.*-https?|(?:ms|chrome|microsoft)-.*+");

    private StrangerUris() {}

    /** RFC 8252 7: https, http on loopback, or a scheme of the app's own. */
    static void checkRedirect(String field, String text) {
        URI uri = parse(field, text);
        boolean web = uri.getScheme().matches("(?i)https?");
        if (uri.getRawFragment() != null
                || text.contains("*")
                || NO_APPS_SCHEME.matcher(uri.getScheme()).matches()) {
            throw MetadataFields.mistakeIn(
                    field, "a redirect can have no fragment or wildcard, and must lead to a site or an app.");
        }
        if (web && (uri.getHost() == null || uri.getPort() > 0xffff || uri.getRawUserInfo() != null)) {
            throw MetadataFields.mistakeIn(
                    field, "a redirect needs a host in ASCII and a real port, and can have no user.");
        }
        if (web && !isHttps(uri) && !RedirectUris.isLoopbackHost(uri.getHost())) {
            throw MetadataFields.mistakeIn(field, "a redirect must be https. Plain http is for loopback alone.");
        }
    }

    /** Refuses a URL that Jeton would not fetch for a stranger, whatever DNS says. */
    static void checkFetchable(String field, String text, ClientPolicy policy) {
        URI url = parse(field, text);
        if (url.getHost() == null
                || url.getRawUserInfo() != null
                || url.getRawFragment() != null
                || url.getPort() > 0xffff) {
            throw MetadataFields.mistakeIn(field, "expected a URL with a host, and without a user or a fragment.");
        }
        boolean loopback = RedirectUris.isLoopbackHost(url.getHost());
        boolean allowed = loopback ? policy.names(url) && url.getScheme().matches("(?i)https?") : isHttps(url);
        if (!allowed) {
            throw MetadataFields.mistakeIn(
                    field, "it must be https, and on loopback only if the realm names that host.");
        }
    }

    private static boolean isHttps(URI uri) {
        return "https".equalsIgnoreCase(uri.getScheme());
    }

    private static URI parse(String field, String text) {
        try {
            URI uri = new URI(text);
            if (uri.isAbsolute()) {
                return uri;
            }
        } catch (URISyntaxException e) {
            throw MetadataFields.mistakeIn(field, "this is not a URI (" + e.getReason() + ").");
        }
        throw MetadataFields.mistakeIn(field, "expected an absolute URI, such as https://app.example/callback.");
    }
}
