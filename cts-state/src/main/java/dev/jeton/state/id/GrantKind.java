package dev.jeton.state.id;

import dev.jeton.schemas.events.Grant;

/** Who is party to a grant. A stored grant says so by leaving its user or its client empty. */
public enum GrantKind {
    /** A client that acts for itself. */
    CLIENT,
    /** A client that acts for a user. */
    USER_AND_CLIENT,
    /** A user's session in a browser. */
    LOGIN;

    public static GrantKind of(Grant grant) {
        if (grant.getUser().isEmpty()) {
            return CLIENT;
        }
        return grant.getClientId().isEmpty() ? LOGIN : USER_AND_CLIENT;
    }

    public boolean hasUser() {
        return this != CLIENT;
    }
}
