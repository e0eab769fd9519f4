package dev.jeton.gateway.token.log;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.google.protobuf.ByteString;
import dev.jeton.schemas.events.Grant;
import dev.jeton.schemas.internal.GrantReport;
import dev.jeton.schemas.internal.Holder;
import dev.jeton.schemas.internal.Status;
import dev.jeton.schemas.internal.Survey;
import dev.jeton.state.id.GrantId;
import dev.jeton.state.query.Deadline;
import dev.jeton.state.query.TokenService;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Goes through all of a holder's grants, in every partition, a page at a time. Thread-safe. */
public record GrantSearch(TokenService service) {
    private static final int PAGE = 500;

    /** The time at which no grant has expired, for a step that must not go by this gateway's clock. */
    public static final long ANY_TIME = 0;

    public static Holder ofUser(String realm, String user) {
        return Holder.newBuilder().setRealm(realm).setUser(user).build();
    }

    public static Holder ofClient(String realm, String clientId) {
        return Holder.newBuilder().setRealm(realm).setClientId(clientId).build();
    }

    public static Holder ofAlias(String realm, ByteString alias) {
        return Holder.newBuilder().setRealm(realm).setAlias(alias).build();
    }

    /** Whether the grant as a whole has been revoked, and not just its one token. */
    public static boolean isEnded(GrantReport report) {
        return report.getStatus() == Status.GRANT_REVOKED || report.getStatus() == Status.CUT_OFF;
    }

    /** The scopes that it began with. */
    public static List<String> scopesOf(GrantReport report) {
        return report.getEntry().getOrigin().getIssued().getTokensList().stream()
                .flatMap(token -> token.getScopesList().stream())
                .distinct()
                .toList();
    }

    /** Those that pass a test, with their statuses at {@code timeMs}. */
    public CompletableFuture<List<GrantReport>> find(
            Holder holder, long timeMs, Predicate<GrantReport> test, Deadline deadline) {
        Queue<GrantReport> found = new ConcurrentLinkedQueue<>();
        return forEachPage(holder, timeMs, () -> deadline, page -> {
                    page.stream().filter(test).forEach(found::add);
                    return completedFuture(null);
                })
                .thenApply(done -> List.copyOf(found));
    }

    /** A partition's next page is read once the action on its last has completed. Partitions go side by side. */
    public CompletableFuture<Void> forEachPage(
            Holder holder,
            long timeMs,
            Supplier<Deadline> deadlines,
            Function<List<GrantReport>, CompletableFuture<?>> action) {
        Survey first = Survey.newBuilder()
                .setTimeMs(timeMs)
                .setLimit(PAGE)
                .setGrantsOf(holder)
                .build();
        return CompletableFuture.allOf(IntStream.range(0, service.partitions())
                .mapToObj(partition -> from(first, partition, deadlines, action))
                .toArray(CompletableFuture<?>[]::new));
    }

    private CompletableFuture<Void> from(
            Survey survey,
            int partition,
            Supplier<Deadline> deadlines,
            Function<List<GrantReport>, CompletableFuture<?>> action) {
        Holder holder = survey.getGrantsOf();
        return service.survey(partition, survey, deadlines.get()).thenCompose(report -> {
            // A processor of release one knows no aliases, and answers with the realm's logins.
            List<GrantReport> page = report.getGrantsList().stream()
                    .filter(found -> !holder.hasAlias()
                            || found.getEntry().getGrant().getAliasesList().contains(holder.getAlias()))
                    .toList();
            return action.apply(page).thenCompose(done -> {
                if (page.size() < PAGE) {
                    return completedFuture(null);
                }
                Holder.Builder rest = holder.toBuilder()
                        .setAfter(page.get(PAGE - 1).getEntry().getGrant().getId());
                return from(survey.toBuilder().setGrantsOf(rest).build(), partition, deadlines, action);
            });
        });
    }

    /** The stored form of a grant, which can have more than a token or a hint said of it. */
    public CompletableFuture<Grant> whole(Grant grant, Deadline deadline) {
        return withHistory(GrantId.of(grant), 1, ANY_TIME, deadline)
                .thenApply(found ->
                        found.map(report -> report.getEntry().getGrant()).orElse(grant));
    }

    /** One grant, with its status at {@code timeMs} and up to {@code facts} of its latest facts. */
    public CompletableFuture<Optional<GrantReport>> withHistory(GrantId id, int facts, long timeMs, Deadline deadline) {
        Survey survey = Survey.newBuilder()
                .setTimeMs(timeMs)
                .setLimit(facts)
                .setGrantId(id.bytes())
                .build();
        return service.survey(id.route().partition(service.partitions()), survey, deadline)
                .thenApply(report -> report.getGrantsList().stream().findFirst());
    }
}
