package dev.jeton.gateway.http;

import static java.util.Objects.requireNonNullElse;

import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.realm.Settings;
import dev.jeton.http.ErrorCode;
import dev.jeton.http.RawRequest;
import dev.jeton.http.Refusal;
import dev.jeton.verifier.internal.Uris;
import java.net.URI;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The realm and route that a URL names.
 *
 * @param realm its name, which need not exist
 * @param path the URL's path in normal form, and without the path of {@code publicUrl}
 */
record Location(Area area, String realm, String route, String path) {
    /** Which table the route is in. */
    enum Area {
        REALM,
        ADMIN
    }

    private static final String OIDC_METADATA = "/.well-known/openid-configuration";
    private static final String OAUTH_METADATA = "/.well-known/oauth-authorization-server";
    private static final String SSF_METADATA = "/.well-known/ssf-configuration";
    private static final Pattern IN_REALM =
            Pattern.compile("(?:/am)?/oauth2(/realms/root(?:/realms/([^/]++))?)?(?:/(.*?))?/?");
    /** The one route of a realm that has an id in its path, which is an upstream provider's. */
    private static final String CALLBACKS = "login/callback/";

    private static final Pattern IN_ADMIN = Pattern.compile("/admin/v1/realms/([^/]++)(/.+?)?/?");

    /** Empty if the URL is under no realm. */
    static Optional<Location> of(RawRequest request, Settings settings) {
        List<String> paths = pathsOf(request, settings);
        return metadata(paths, request, settings)
                .or(() -> paths.stream()
                        .flatMap(path -> inRealm(path, request).or(() -> inAdmin(path)).stream())
                        .findFirst());
    }

    /** Whether a request's path is the one that Jeton publishes for this location, which then depends on nothing else in the request. */
    boolean isUsuallySpelled(String requestPath, Settings settings) {
        String usual = Realm.basePath(realm) + "/" + route;
        return !route.startsWith(".well-known/")
                && (requestPath.equals(usual)
                        || requestPath.equals(settings.publicUrl().getRawPath() + usual));
    }

    /** A proxy may keep the path of {@code publicUrl}, or strip it. These are the readings, the likelier first. */
    static List<String> pathsOf(RawRequest request, Settings settings) {
        String path = Uris.normalisePath(request.path());
        String prefix = Uris.normalisePath(settings.publicUrl().getRawPath());
        return !prefix.isEmpty() && (path + "/").startsWith(prefix + "/")
                ? List.of(path.substring(prefix.length()), path)
                : List.of(path);
    }

    private static Optional<Location> inRealm(String path, RawRequest request) {
        Matcher parts = IN_REALM.matcher(path);
        if (!parts.matches()) {
            return Optional.empty();
        }
        String realm = parts.group(1) == null
                ? realmParameter(request).orElse(Realm.ROOT)
                : requireNonNullElse(parts.group(2), Realm.ROOT);
        String route = requireNonNullElse(parts.group(3), "");
        return Optional.of(
                new Location(Area.REALM, realm, route.startsWith(CALLBACKS) ? CALLBACKS + "{id}" : route, path));
    }

    // AM's older way to choose a realm, as "/alpha", "alpha" or "/". To ignore it would issue a token of root.
    private static Optional<String> realmParameter(RawRequest request) {
        List<String> named = Stream.concat(request.query().all("realm").stream(), postedRealms(request).stream())
                .map(given -> given.strip().replaceFirst("^/", "").replaceFirst("/$", ""))
                .map(name -> name.isEmpty() ? Realm.ROOT : name)
                .distinct()
                .toList();
        if (named.size() > 1) {
            throw ErrorCode.INVALID_REQUEST.because("repeated_parameter", "The parameter realm is repeated.");
        }
        return named.stream().findFirst();
    }

    private static List<String> postedRealms(RawRequest request) {
        try {
            return request.form().all("realm");
        } catch (Refusal notAForm) {
            // The endpoint says so, if it needs one.
            return List.of();
        }
    }

    private static Optional<Location> inAdmin(String path) {
        Matcher parts = IN_ADMIN.matcher(path);
        if (!parts.matches()) {
            return Optional.empty();
        }
        String route = requireNonNullElse(parts.group(2), "").replaceAll("\\G(/[^/]++)/[^/]++", "$1/{id}");
        return Optional.of(new Location(Area.ADMIN, parts.group(1), route, path));
    }

    // Libraries look for metadata by the issuer, which need not be the realm's base, nor differ from another's in its
    // path.
    private static Optional<Location> metadata(List<String> paths, RawRequest request, Settings settings) {
        if (!paths.get(0).contains("/.well-known/")
                || (isBare(paths.get(0)) && realmParameter(request).isPresent())) {
            return Optional.empty();
        }
        List<Realm> candidates = settings.realms().values().stream()
                .filter(realm -> !Collections.disjoint(metadataPaths(realm, settings), paths))
                .toList();
        String host = Forwarding.host(request, settings);
        // A proxy may drop the port, or be called at another.
        Comparator<Realm> likelier = Comparator.<Realm, Boolean>comparing(realm -> !isIssuerAt(realm, host))
                .thenComparing(realm -> !host.replaceFirst(":\\d{0,5}$", "")
                        .equalsIgnoreCase(URI.create(realm.issuer()).getHost()))
                .thenComparing(realm -> !isIssuerAt(realm, settings.publicUrl().getRawAuthority()))
                .thenComparing(realm -> !paths.get(0).contains(Realm.basePath(realm.name()) + "/"));
        String route = (paths.get(0).contains(SSF_METADATA) ? SSF_METADATA : OIDC_METADATA).substring(1);
        return candidates.stream()
                .min(likelier)
                .map(realm -> new Location(Area.REALM, realm.name(), route, paths.get(0)));
    }

    private static boolean isBare(String path) {
        Matcher parts = IN_REALM.matcher(path);
        return parts.matches() && parts.group(1) == null;
    }

    // OpenID Connect Discovery 4 puts the issuer's path first, and RFC 8414 3.1 and 5 put it last.
    private static List<String> metadataPaths(Realm realm, Settings settings) {
        String whole =
                Uris.normalisePath(URI.create(realm.issuer()).getRawPath()).replaceFirst("/$", "");
        String prefix = Uris.normalisePath(settings.publicUrl().getRawPath());
        String stripped = (whole + "/").startsWith(prefix + "/") ? whole.substring(prefix.length()) : whole;
        return Stream.of(whole, stripped, Realm.basePath(realm.name()))
                .flatMap(path -> Stream.of(OIDC_METADATA, OAUTH_METADATA, SSF_METADATA)
                        .flatMap(name -> Stream.of(path + name, name + path)))
                .toList();
    }

    private static boolean isIssuerAt(Realm realm, String host) {
        URI issuer = URI.create(realm.issuer());
        return Uris.areEqual(issuer.getScheme() + "://" + host, issuer.getScheme() + "://" + issuer.getRawAuthority());
    }
}
