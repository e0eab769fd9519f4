package dev.jeton.gateway.token.format;

import dev.jeton.schemas.events.Grant;
import dev.jeton.state.id.GrantKind;

/** Whom a grant's tokens are about. */
public sealed interface Subject {
    /** A user, for whom the grant's client acts. */
    record OfUser(String name) implements Subject {}

    /** The grant's client, acting for itself. */
    record OfClient(String name) implements Subject {}

    static Subject of(Grant grant) {
        return GrantKind.of(grant).hasUser() ? new OfUser(grant.getUser()) : new OfClient(grant.getClientId());
    }

    /** The user's name, or the client's id. */
    String name();

    default boolean isUser() {
        return this instanceof OfUser;
    }
}
