package dev.jeton.gateway.http;

import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.realm.Settings;
import dev.jeton.http.RawRequest;
import dev.jeton.state.query.Deadline;
import java.net.InetAddress;

/**
 * A request to one of a realm's endpoints.
 *
 * @param path in normal form, and without the path of {@code publicUrl}
 * @param nowMs when it arrived: the one reading of the clock that its handling goes by
 */
public record Request(RawRequest http, String path, Settings settings, Realm realm, long nowMs, Deadline deadline) {
    /** The URL that the caller used, as far as the configuration vouches for it. */
    public String url() {
        return settings.publicUrl() + path;
    }

    /** A link to one of the realm's routes, without a host, so that a browser stays where its cookies are. */
    public String link(String route) {
        return settings.publicUrl().getRawPath() + Realm.basePath(realm.name()) + "/" + route;
    }

    /** The value of {@code {id}} in an admin route. */
    public String lastSegment() {
        String trimmed = path.endsWith("/") ? path.substring(0, path.length() - 1) : path;
        return trimmed.substring(trimmed.lastIndexOf('/') + 1);
    }

    /** Where it comes from, behind any trusted proxies. */
    public InetAddress caller() {
        return Forwarding.caller(http, settings);
    }
}
