package dev.jeton.gateway.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.realm.Settings;
import dev.jeton.http.RawRequest;
import dev.jeton.state.query.Deadline;
import java.net.InetAddress;
import java.net.URLDecoder;
import java.security.cert.X509Certificate;
import java.util.List;

/**
 * A request to one of a realm's endpoints.
 *
 * @param path in normal form, and without the path of {@code publicUrl}
 * @param nowMs when it arrived: the one reading of the clock that its handling goes by
 */
public record Request(RawRequest http, String path, Settings settings, Realm realm, long nowMs, Deadline deadline) {
    private static final int ID_SEGMENT = 6;

    /** Its URL under {@code publicUrl}. */
    public String url() {
        return settings.publicUrl() + path;
    }

    /** The URLs that the caller may have used, as far as the configuration vouches for them: that one first. */
    public List<String> urls() {
        return settings.mutualTls()
                .url()
                .map(alias -> List.of(url(), alias + path))
                .orElseGet(() -> List.of(url()));
    }

    /** The caller's TLS certificate and its chain, or none. Only the possession of its key has been checked. */
    public List<X509Certificate> certificates() {
        return Forwarding.certificates(http, settings);
    }

    /** A link to one of the realm's routes, without a host, so that a browser stays where its cookies are. */
    public String link(String route) {
        return settings.publicUrl().getRawPath() + Realm.basePath(realm.name()) + "/" + route;
    }

    /** The value of {@code {id}} in an admin route, as in {@code /admin/v1/realms/alpha/clients/{id}}, decoded. */
    public String pathId() {
        return segment(ID_SEGMENT);
    }

    /** The same for the second one, as in {@code users/{id}/applications/{id}}. */
    public String innerPathId() {
        return segment(ID_SEGMENT + 2);
    }

    private String segment(int index) {
        return URLDecoder.decode(path.split("/", -1)[index].replace("+", "%2B"), UTF_8);
    }

    /** Where it comes from, behind any trusted proxies. */
    public InetAddress caller() {
        return Forwarding.caller(http, settings);
    }
}
