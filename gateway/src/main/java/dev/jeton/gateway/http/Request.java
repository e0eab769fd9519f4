package dev.jeton.gateway.http;

import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.realm.Settings;
import dev.jeton.state.query.Deadline;

/**
 * A request to one of a realm's endpoints.
 *
 * @param nowMs when it arrived: the one reading of the clock that its handling goes by
 */
public record Request(RawRequest http, Settings settings, Realm realm, long nowMs, Deadline deadline) {
    /** The URL that the caller used, as far as the configuration vouches for it. */
    public String url() {
        return settings.publicUrl() + http.path();
    }

    /** A link to one of the realm's routes, without a host, so that a browser stays where its cookies are. */
    public String link(String route) {
        return settings.publicUrl().getRawPath() + Realm.basePath(realm.name()) + "/" + route;
    }
}
