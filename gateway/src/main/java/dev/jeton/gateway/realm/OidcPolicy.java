package dev.jeton.gateway.realm;

import java.util.Optional;

/**
 * What a client is told about its users, and in which form.
 *
 * @param standardIdTokens whether its ID tokens go without AM's own claims
 * @param claimsParameter whether it can ask for single claims
 * @param sector makes its subjects pairwise: only clients with the same one see the same {@code sub}
 */
public record OidcPolicy(
        boolean standardIdTokens,
        boolean claimsParameter,
        Optional<String> sector,
        boolean signUserinfo,
        Optional<Encryption> userinfoEncryption,
        Optional<Encryption> idTokenEncryption) {
    public static final OidcPolicy DEFAULTS =
            new OidcPolicy(false, false, Optional.empty(), false, Optional.empty(), Optional.empty());
}
