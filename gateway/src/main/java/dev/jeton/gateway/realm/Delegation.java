package dev.jeton.gateway.realm;

import java.util.List;
import java.util.Set;

/** When a client may get a token for a user who is not there. */
public record Delegation(Exchange exchange, List<AssertionIssuer> assertionIssuers) {
    /**
     * Token exchange (RFC 8693).
     *
     * @param fromClients whose access tokens it may exchange
     * @param audiences what it may exchange them for
     */
    public record Exchange(Set<String> fromClients, Set<String> audiences, boolean impersonate, boolean delegate) {}

    /**
     * Someone whose signed word names a user (RFC 7523 2.1).
     *
     * @param users for whom, or {@code *} for all of the realm's own
     */
    public record AssertionIssuer(String issuer, PublicKeys keys, Set<String> users) {}
}
