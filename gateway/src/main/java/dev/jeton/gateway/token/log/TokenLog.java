package dev.jeton.gateway.token.log;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.jeton.gateway.http.Request;
import dev.jeton.http.EventLoopPass;
import dev.jeton.schemas.events.Grant;
import dev.jeton.schemas.events.Issued;
import dev.jeton.schemas.events.Token;
import dev.jeton.schemas.internal.GrantReport;
import dev.jeton.schemas.internal.Holder;
import dev.jeton.schemas.internal.LogRecord;
import dev.jeton.schemas.internal.RevokeGrant;
import dev.jeton.schemas.internal.Status;
import dev.jeton.schemas.internal.Verdict;
import dev.jeton.state.id.GrantId;
import dev.jeton.state.query.Deadline;
import dev.jeton.state.query.TokenService;
import dev.jeton.state.store.EntryTransfer;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Writes commands that issue and revoke tokens to the log. Those that spend one need more care, and go through {@code
 * Redeemer}.
 */
public final class TokenLog {
    /** The most by which a partition's stored sweep time trails a right clock. */
    private static final long SWEEP_TIME_AGE_MS = 1_000;

    private final Commands commands;
    private final TokenService service;

    public TokenLog(Commands commands, TokenService service) {
        this.commands = commands;
        this.service = service;
    }

    /**
     * Completes once the new tokens are durable in the log. It does not wait for a processor, since there is nothing to
     * decide.
     */
    public CompletableFuture<Void> issue(Grant grant, List<Token> tokens, Request request) {
        LogRecord command = issuing(grant, tokens, request);
        // Written at the end of the event loop's pass, so that all of its records share one fsync. No answer could be
        // sent sooner.
        return EventLoopPass.whenOver()
                .thenCompose(over -> service.append(GrantId.of(grant).route(), command, request.deadline()))
                .thenRun(() -> Audit.log(command, Status.OK));
    }

    /**
     * Issues a token in place of one with the same id. It waits for the processor, since a look-up would find the old
     * one meanwhile.
     */
    public CompletableFuture<Verdict> replace(Grant grant, Token token, Request request) {
        return submit(issuing(grant, List.of(token), request).toBuilder(), request.deadline());
    }

    public CompletableFuture<Verdict> revoke(Grant grant, Token token, Request request) {
        return submit(commands.about(grant, request).setRevokeToken(token), request.deadline());
    }

    /**
     * Revokes a token that has expired by this gateway's clock. That clock may be ahead, and then other gateways still
     * accept it.
     */
    public CompletableFuture<?> revokeLocallyExpired(Grant grant, Token token, Request request) {
        int partition = GrantId.of(grant).route().partition(service.partitions());
        return service.survey(partition, TokenService.STATUS_ONLY, request.deadline())
                .thenCompose(report -> {
                    if (!report.hasSweep()) {
                        return completedFuture(null);
                    }
                    return token.getExpiresAtMs() > report.getSweep().getCurrentMs() + SWEEP_TIME_AGE_MS
                            ? revoke(grant, token, request)
                            : markExpiredForGood(grant, token, request);
                });
    }

    // Records that tokens of this age are over for good, in case the region's time is wrong too and is set back later.
    private CompletableFuture<Verdict> markExpiredForGood(Grant grant, Token token, Request request) {
        LogRecord record = commands.start(request.nowMs())
                .setRestore(EntryTransfer.forgottenUntil(token.getExpiresAtMs()))
                .build();
        return service.submit(GrantId.of(grant).route(), record, request.deadline());
    }

    public CompletableFuture<Verdict> revoke(Grant grant, Initiator initiator, long nowMs, Deadline deadline) {
        return submit(
                initiator.stamp(commands.about(grant, nowMs)).setRevokeGrant(RevokeGrant.getDefaultInstance()),
                deadline);
    }

    /** Revokes those of a holder's grants that pass a test, each by a fact of its own. Completes with their number. */
    public CompletableFuture<Integer> revokeEach(
            Holder holder, Predicate<GrantReport> test, Initiator initiator, long nowMs, Deadline deadline) {
        AtomicInteger count = new AtomicInteger();
        return new GrantSearch(service)
                .forEachPage(holder, GrantSearch.ANY_TIME, () -> deadline, page -> {
                    List<GrantReport> chosen = page.stream().filter(test).toList();
                    List<GrantReport> live = chosen.stream()
                            .filter(found -> !GrantSearch.isEnded(found))
                            .toList();
                    count.addAndGet(live.size());
                    // A survey can see a revocation before an earlier owner's lease has lapsed. The verdict on a repeat
                    // waits for that.
                    Stream<GrantReport> repeat = chosen.stream()
                            .filter(found -> found.getStatus() == Status.GRANT_REVOKED)
                            .limit(1);
                    return CompletableFuture.allOf(Stream.concat(live.stream(), repeat)
                            .map(found -> revoke(found.getEntry().getGrant(), initiator, nowMs, deadline))
                            .toArray(CompletableFuture<?>[]::new));
                })
                .thenApply(done -> count.get());
    }

    private LogRecord issuing(Grant grant, List<Token> tokens, Request request) {
        return commands.about(grant, request)
                .setIssue(Issued.newBuilder().addAllTokens(tokens))
                .build();
    }

    private CompletableFuture<Verdict> submit(LogRecord.Builder builder, Deadline deadline) {
        LogRecord command = builder.build();
        return service.submit(GrantId.of(command.getGrant()).route(), command, deadline)
                .thenApply(verdict -> {
                    Audit.log(command, verdict.getStatus());
                    return verdict;
                });
    }
}
