package dev.jeton.gateway.realm.claims;

import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * What an expression can see of one request for tokens.
 *
 * @param user empty for a client that acts for itself
 * @param grantType by its short name
 * @param workload the claims of the platform's JWT with which the client has authenticated, or none
 */
public record ClaimInput(
        Optional<Identity> user,
        String clientId,
        List<String> scopes,
        List<String> resources,
        String grantType,
        Map<String, Object> workload) {

    /** As CEL's variables. */
    Map<String, Object> variables() {
        return Map.of(
                "user",
                user.map(known -> Map.of(
                                "name",
                                known.name(),
                                "source",
                                known.source(),
                                "claims",
                                CelValues.fromJson(known.claims())))
                        .orElse(Map.of()),
                "client",
                Map.of("id", clientId),
                "scopes",
                scopes,
                "resources",
                resources,
                "grantType",
                grantType,
                "workload",
                CelValues.fromJson(workload));
    }
}
