package dev.jeton.gateway.token.region;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.google.protobuf.ByteString;
import dev.jeton.schemas.events.UseWithdrawn;
import dev.jeton.schemas.internal.LogRecord;
import dev.jeton.schemas.internal.Lookup;
import dev.jeton.schemas.internal.Mark;
import dev.jeton.schemas.internal.Redeem;
import dev.jeton.schemas.internal.Status;
import dev.jeton.schemas.internal.Verdict;
import dev.jeton.state.id.Route;
import dev.jeton.state.id.TokenId;
import dev.jeton.state.query.Deadline;
import dev.jeton.state.query.TokenService;
import dev.jeton.state.store.Retention;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;

/**
 * The log of the other region in which one code is spent.
 *
 * <p>A withdrawal can take any time to get there, while a retry at another gateway of this region gets through. So it also leaves a
 * mark in this region's log, and no use with such a mark is ever reported as one that stands.
 */
public final class HomeRegionLog implements Regions.Log {
    private final TokenService local;
    private final BiFunction<LogRecord, Deadline, CompletableFuture<Verdict>> home;
    private volatile boolean marked;

    public HomeRegionLog(TokenService local, BiFunction<LogRecord, Deadline, CompletableFuture<Verdict>> home) {
        this.local = local;
        this.home = home;
    }

    @Override
    public CompletableFuture<Verdict> submit(LogRecord command, Deadline deadline) {
        CompletableFuture<Redeem.Builder> checked =
                completedFuture(command.getRedeem().toBuilder().clearSettledUses());
        for (ByteString use : command.getRedeem().getSettledUsesList()) {
            Lookup mark = Lookup.newBuilder().setTokenId(use).setMark(true).build();
            checked = checked.thenCombine(
                    local.lookUp(routeOf(use), mark, deadline),
                    (redeem, found) -> found.getStatus() == Status.SPENT ? redeem : redeem.addSettledUses(use));
        }
        return checked.thenCompose(
                redeem -> home.apply(command.toBuilder().setRedeem(redeem).build(), deadline));
    }

    /** Takes a withdrawal, again and again until the home region has it. */
    @Override
    public CompletableFuture<?> append(LogRecord record, Deadline deadline) {
        if (!marked) {
            UseWithdrawn withdrawal = record.getWithdraw();
            Mark.Builder mark = Mark.newBuilder()
                    .setId(withdrawal.getUseId())
                    .setKeepUntilMs(withdrawal.getSpent().getExpiresAtMs() + Retention.MARGIN_MS);
            var unused = local.submit(
                            routeOf(withdrawal.getUseId()),
                            record.toBuilder().clearGrant().setMark(mark).build(),
                            deadline)
                    .thenRun(() -> marked = true);
        }
        return home.apply(record, deadline);
    }

    private static Route routeOf(ByteString use) {
        return Route.of(new TokenId(use));
    }
}
