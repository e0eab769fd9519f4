package dev.jeton.gateway.token.log;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.jeton.schemas.events.TokenKind;
import dev.jeton.schemas.internal.GrantReport;
import dev.jeton.schemas.internal.Status;
import dev.jeton.state.id.GrantId;
import dev.jeton.state.query.Deadline;
import dev.jeton.state.query.TokenService;
import java.time.Clock;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** The clients that hold a user's grants or consent. Thread-safe. */
public final class Applications {
    /**
     * One such client.
     *
     * @param grants how many are active, without the consent
     * @param sinceMs when the oldest of them, or the consent, was given
     */
    public record Application(
            String clientId, List<String> scopes, int grants, boolean consent, long sinceMs, long latestMs) {
        public Map<String, Object> toJson() {
            Map<String, Object> json = new LinkedHashMap<>();
            json.put("clientId", clientId);
            json.put("scopes", scopes);
            json.put("grants", grants);
            json.put("consent", consent);
            json.put("since", EventJson.time(sinceMs));
            json.put("latest", EventJson.time(latestMs));
            return json;
        }
    }

    private final GrantSearch search;
    private final TokenLog tokenLog;
    private final Clock clock;

    public Applications(String region, TokenService service, Clock clock) {
        this.search = new GrantSearch(service);
        this.tokenLog = new TokenLog(new Commands(region), service);
        this.clock = clock;
    }

    /** In the order of their ids. */
    public CompletableFuture<List<Application>> of(String realm, String user, Deadline deadline) {
        return search.find(
                        GrantSearch.ofUser(realm, user),
                        clock.millis(),
                        found -> found.getStatus() == Status.OK
                                && !clientOf(found).isEmpty(),
                        deadline)
                .thenApply(all -> all.stream()
                        .collect(Collectors.groupingBy(Applications::clientOf, TreeMap::new, Collectors.toList()))
                        .values()
                        .stream()
                        .map(Applications::summarise)
                        .toList());
    }

    /**
     * Revokes each of the user's grants to the client, and the consent. A cut-off cannot name such a pair to a follower of the
     * feed. Completes with whether there was any.
     */
    public CompletableFuture<Boolean> end(
            String realm, String user, String clientId, Initiator initiator, Deadline deadline) {
        Supplier<CompletableFuture<Integer>> pass = () -> tokenLog.revokeEach(
                GrantSearch.ofUser(realm, user),
                found -> !clientId.isEmpty() && clientOf(found).equals(clientId),
                initiator,
                clock.millis(),
                deadline);
        // A second pass, since the consent could begin new grants until the first had revoked it.
        return pass.get()
                .thenCompose(revoked ->
                        revoked == 0 ? completedFuture(false) : pass.get().thenApply(late -> true));
    }

    private static Application summarise(List<GrantReport> reports) {
        LongSummaryStatistics created = reports.stream()
                .mapToLong(found -> GrantId.of(found.getEntry().getGrant()).createdAtMs())
                .summaryStatistics();
        int grants = (int) reports.stream().filter(found -> !isConsent(found)).count();
        return new Application(
                clientOf(reports.get(0)),
                reports.stream()
                        .flatMap(found -> GrantSearch.scopesOf(found).stream())
                        .distinct()
                        .sorted()
                        .toList(),
                grants,
                grants < reports.size(),
                created.getMin(),
                created.getMax());
    }

    private static boolean isConsent(GrantReport report) {
        return report.getEntry().getOrigin().getIssued().getTokensList().stream()
                .anyMatch(token -> token.getKind() == TokenKind.CONSENT);
    }

    private static String clientOf(GrantReport report) {
        return report.getEntry().getGrant().getClientId();
    }
}
