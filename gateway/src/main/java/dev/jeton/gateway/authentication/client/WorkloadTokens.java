package dev.jeton.gateway.authentication.client;

import static dev.jeton.gateway.http.ClientCredentials.failed;
import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.jeton.gateway.http.Request;
import dev.jeton.gateway.http.outbound.Fetcher;
import dev.jeton.gateway.http.outbound.ForeignJwt;
import dev.jeton.gateway.realm.Client;
import dev.jeton.gateway.realm.PublicKeys;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.realm.Workload;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/**
 * Checks the JWT that a platform has given a workload. The workload cannot make a new one for each request, so unlike an
 * assertion it is not spent, and needs no {@code jti}.
 */
public record WorkloadTokens(Fetcher fetcher) {

    /** The one client of the configuration that has a rule for this token, for a request that names none. */
    static Optional<String> clientFor(ForeignJwt token, Realm realm) {
        Map<String, Object> claims = token.claims().toJSONObject();
        List<String> ids = realm.fileClients().values().stream()
                .filter(client -> client.workloads().stream().anyMatch(rule -> rule.matches(claims)))
                .map(Client::id)
                .toList();
        return ids.size() == 1 ? Optional.of(ids.get(0)) : Optional.empty();
    }

    static boolean isOfKnownIssuer(ForeignJwt token, Realm realm) {
        Map<String, Object> claims = token.claims().toJSONObject();
        return realm.fileClients().values().stream()
                .flatMap(client -> client.workloads().stream())
                .anyMatch(rule -> rule.isIssuerOf(claims));
    }

    /** Completes with the token's claims if it is one of the client's workloads'. */
    CompletableFuture<Map<String, Object>> check(ForeignJwt token, Client client, Request request) {
        Map<String, Object> claims = token.claims().toJSONObject();
        List<PublicKeys> keys = client.workloads().stream()
                .filter(rule -> rule.matches(claims))
                .map(Workload::keys)
                .distinct()
                .toList();
        if (keys.isEmpty()) {
            throw failed(
                    client.workloads().stream().anyMatch(rule -> rule.isIssuerOf(claims))
                            ? "workload_not_listed"
                            : "workload_issuer");
        }
        if (!Assertions.isForJetonAlone(token, request)) {
            throw failed("assertion_audience");
        }
        if (!token.isCurrentAt(request.nowMs())) {
            throw failed("assertion_time");
        }
        // Several clusters can have the same issuer and subjects, each with its own keys.
        CompletableFuture<Boolean> signed = completedFuture(false);
        for (PublicKeys candidate : keys) {
            CompletableFuture<Boolean> earlier = signed;
            signed = earlier.exceptionally(unreachable -> false)
                    .thenCompose(found -> found
                            ? earlier
                            : token.isSignedByOneOf(candidate, fetcher)
                                    .thenCompose(here -> here ? completedFuture(true) : earlier));
        }
        return signed.thenApply(good -> {
            if (!good) {
                throw failed("assertion_signature");
            }
            return claims;
        });
    }
}
