package dev.jeton.gateway.realm;

import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * When a client may get a token for a user who is not there.
 *
 * @param identityAssertionsFrom the issuers of the upstream providers whose identity assertion grants it may present
 * @param mayAct the claim {@code may_act} of its users' tokens, which says who may exchange them
 * @param pingUri where it is told that a user has answered its backchannel request
 */
public record Delegation(
        Exchange exchange,
        List<AssertionIssuer> assertionIssuers,
        Set<String> identityAssertionsFrom,
        Optional<Map<String, Object>> mayAct,
        Optional<URI> pingUri) {
    public static final Delegation NONE =
            new Delegation(Exchange.NONE, List.of(), Set.of(), Optional.empty(), Optional.empty());

    /**
     * Token exchange (RFC 8693).
     *
     * @param fromClients whose access tokens it may exchange
     * @param knownAs the resources, beside its id, by which a token can name this client
     * @param audiences what it may exchange them for
     * @param allowUnbound whether a bound token may become a bearer token
     * @param idTokens whether it may present ID tokens, and ask for them
     * @param idTokenScopes what an ID token counts as having
     */
    public record Exchange(
            Set<String> fromClients,
            Set<String> knownAs,
            Set<String> audiences,
            boolean impersonate,
            boolean delegate,
            boolean allowUnbound,
            boolean idTokens,
            List<String> idTokenScopes) {
        public static final Exchange NONE =
                new Exchange(Set.of(), Set.of(), Set.of(), false, false, false, false, List.of());
    }

    /**
     * Someone whose signed word names a user (RFC 7523 2.1).
     *
     * @param users for whom, or {@code *} for all of the realm's own
     */
    public record AssertionIssuer(String issuer, PublicKeys keys, Set<String> users) {}
}
