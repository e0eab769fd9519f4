package dev.jeton.gateway.token;

import dev.jeton.gateway.realm.Client;
import dev.jeton.gateway.realm.GrantType;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.schemas.events.Grant;
import dev.jeton.state.id.GrantId;
import dev.jeton.state.id.Route;
import dev.jeton.state.store.Retention;
import java.util.List;

/** The circumstances in which one request's tokens are made. */
public record Issuance(Realm realm, Client client, Grant grant, GrantType grantType, long nowMs, Terms terms) {
    /**
     * What narrows an access token.
     *
     * @param dpopKey empty for a bearer token
     */
    public record Terms(String dpopKey, List<String> actors, long notAfterMs) {
        public static Terms boundTo(String dpopKey) {
            return new Terms(dpopKey, List.of(), Retention.NEVER);
        }
    }

    public Route route() {
        return GrantId.of(grant).route();
    }
}
