package dev.jeton.gateway.http;

import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.realm.Settings;
import dev.jeton.state.query.Deadline;

/**
 * A request to one of a realm's endpoints.
 *
 * @param nowMs when it arrived: the one reading of the clock that its handling goes by
 */
public record Request(RawRequest http, Settings settings, Realm realm, long nowMs, Deadline deadline) {}
