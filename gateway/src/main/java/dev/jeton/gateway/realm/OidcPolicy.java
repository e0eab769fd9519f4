package dev.jeton.gateway.realm;

/**
 * What a client is told about its users, and in which form.
 *
 * @param standardIdTokens whether its ID tokens go without AM's own claims
 */
public record OidcPolicy(boolean standardIdTokens) {
    public static final OidcPolicy DEFAULTS = new OidcPolicy(false);
}
