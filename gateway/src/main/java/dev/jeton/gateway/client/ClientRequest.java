package dev.jeton.gateway.client;

import dev.jeton.gateway.http.Parameters;
import dev.jeton.gateway.http.Request;
import dev.jeton.gateway.realm.Client;
import dev.jeton.gateway.realm.Realm;

/** A form that a known client has posted. A public client has only named itself. */
public record ClientRequest(Request request, Client client, Parameters form) {
    public Realm realm() {
        return request.realm();
    }

    public long nowMs() {
        return request.nowMs();
    }
}
