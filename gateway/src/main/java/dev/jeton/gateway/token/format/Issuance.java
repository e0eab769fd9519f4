package dev.jeton.gateway.token.format;

import dev.jeton.gateway.realm.Client;
import dev.jeton.gateway.realm.GrantType;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.schemas.events.Grant;
import dev.jeton.state.id.GrantId;
import dev.jeton.state.id.Route;
import dev.jeton.state.store.Retention;
import java.util.List;
import java.util.Optional;

/** The circumstances in which one request's tokens are made. */
public record Issuance(
        Realm realm, Client client, Grant grant, GrantType grantType, long nowMs, Terms terms, AddedClaims added) {
    /**
     * What narrows an access token.
     *
     * @param dpopKey the thumbprint of the key that it is bound to
     */
    public record Terms(Optional<String> dpopKey, List<String> actors, long notAfterMs) {
        public static final Terms BEARER = boundTo(Optional.empty());

        public static Terms boundTo(Optional<String> dpopKey) {
            return new Terms(dpopKey, List.of(), Retention.NEVER);
        }
    }

    public Route route() {
        return GrantId.of(grant).route();
    }
}
