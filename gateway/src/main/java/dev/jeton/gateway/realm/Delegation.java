package dev.jeton.gateway.realm;

import java.util.List;
import java.util.Set;

/**
 * When a client may get a token for a user who is not there.
 *
 * @param identityAssertionsFrom the issuers of the upstream providers whose identity assertion grants it may present
 */
public record Delegation(
        Exchange exchange, List<AssertionIssuer> assertionIssuers, Set<String> identityAssertionsFrom) {
    /**
     * Token exchange (RFC 8693).
     *
     * @param fromClients whose access tokens it may exchange
     * @param knownAs the resources, beside its id, by which a token can name this client
     * @param audiences what it may exchange them for
     * @param allowUnbound whether a bound token may become a bearer token
     */
    public record Exchange(
            Set<String> fromClients,
            Set<String> knownAs,
            Set<String> audiences,
            boolean impersonate,
            boolean delegate,
            boolean allowUnbound) {
        public static final Exchange NONE = new Exchange(Set.of(), Set.of(), Set.of(), false, false, false);
    }

    /**
     * Someone whose signed word names a user (RFC 7523 2.1).
     *
     * @param users for whom, or {@code *} for all of the realm's own
     */
    public record AssertionIssuer(String issuer, PublicKeys keys, Set<String> users) {}
}
