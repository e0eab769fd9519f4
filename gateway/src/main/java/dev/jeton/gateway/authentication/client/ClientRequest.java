package dev.jeton.gateway.authentication.client;

import dev.jeton.gateway.http.Request;
import dev.jeton.gateway.realm.Client;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.http.Parameters;

/** A form that a known client has posted. A public client has only named itself. */
public record ClientRequest(Request request, Client client, Parameters form) {
    public Realm realm() {
        return request.realm();
    }

    public long nowMs() {
        return request.nowMs();
    }
}
