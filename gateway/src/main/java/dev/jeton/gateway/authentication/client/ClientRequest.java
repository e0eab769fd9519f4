package dev.jeton.gateway.authentication.client;

import dev.jeton.gateway.http.Request;
import dev.jeton.gateway.realm.Client;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.http.Parameters;
import java.util.Map;

/**
 * A form that a known client has posted. A public client has only named itself.
 *
 * @param workload the claims of the platform's JWT with which it has authenticated, or none
 */
public record ClientRequest(Request request, Client client, Parameters form, Map<String, Object> workload) {
    public Realm realm() {
        return request.realm();
    }

    public long nowMs() {
        return request.nowMs();
    }
}
