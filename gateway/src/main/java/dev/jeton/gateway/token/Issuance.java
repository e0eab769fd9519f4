package dev.jeton.gateway.token;

import dev.jeton.gateway.realm.Client;
import dev.jeton.gateway.realm.GrantType;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.schemas.events.Grant;
import dev.jeton.state.id.GrantId;
import dev.jeton.state.id.Route;

/** The circumstances in which one request's tokens are made. */
public record Issuance(Realm realm, Client client, Grant grant, GrantType grantType, long nowMs) {
    public Route route() {
        return GrantId.of(grant).route();
    }
}
