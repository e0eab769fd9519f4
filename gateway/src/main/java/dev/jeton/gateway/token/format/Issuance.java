package dev.jeton.gateway.token.format;

import dev.jeton.gateway.realm.Client;
import dev.jeton.gateway.realm.GrantType;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.schemas.events.Grant;
import dev.jeton.state.id.GrantId;
import dev.jeton.state.id.Route;
import dev.jeton.state.store.Retention;
import java.util.List;

/** The circumstances in which one request's tokens are made. */
public record Issuance(
        Realm realm, Client client, Grant grant, GrantType grantType, long nowMs, Terms terms, AddedClaims added) {
    /** What narrows an access token. */
    public record Terms(Binding binding, List<String> actors, long notAfterMs) {
        public static final Terms BEARER = boundTo(new Binding.Bearer());

        public static Terms boundTo(Binding binding) {
            return new Terms(binding, List.of(), Retention.NEVER);
        }
    }

    Issuance withGrant(Grant other) {
        return new Issuance(realm, client, other, grantType, nowMs, terms, added);
    }

    public Route route() {
        return GrantId.of(grant).route();
    }
}
