package dev.jeton.state.rules;

import com.google.protobuf.ByteString;
import dev.jeton.schemas.events.Cause;
import dev.jeton.schemas.events.Event;
import dev.jeton.schemas.events.Redeemed;
import dev.jeton.schemas.events.TokenKind;
import dev.jeton.schemas.events.UseWithdrawn;
import dev.jeton.schemas.internal.LogRecord;
import dev.jeton.schemas.internal.Redeem;
import dev.jeton.schemas.internal.Status;
import dev.jeton.schemas.internal.Suspicion;
import dev.jeton.schemas.internal.TokenEntry;
import dev.jeton.schemas.internal.Use;
import dev.jeton.schemas.internal.Verdict;
import dev.jeton.state.id.TokenId;
import dev.jeton.state.store.TokenView;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/** Decides whether a single-use token may be exchanged. Reads the stores and changes nothing. */
final class Redemption {
    /** More retries than this within one grace period are not retries. */
    private static final int MAX_USES = 64;

    private Redemption() {}

    static Decision decide(LogRecord command, TokenView tokens) {
        Redeem redeem = command.getRedeem();
        TokenEntry entry = tokens.token(new TokenId(redeem.getPresented()));
        if (entry == null) {
            return Decision.refuse(Status.UNKNOWN);
        }
        // Before the reuse check, so that a stranger cannot end someone else's grant.
        if (!entry.getGrant().getClientId().equals(redeem.getClientId())) {
            return Decision.refuse(Status.WRONG_CLIENT);
        }
        Status status = Lookups.statusOf(entry, command.getTimeMs(), tokens);
        if (status != Status.OK && status != Status.SPENT) {
            return Decision.refuse(status);
        }
        for (Use use : entry.getUsesList()) {
            // Submitted again, because the first verdict was lost with its owner.
            if (use.getId().equals(command.getRequestId())) {
                return use.getWithdrawn() ? Decision.refuse(Status.UNKNOWN) : Decision.accept();
            }
        }
        return status == Status.OK ? redeemed(command, entry) : decideRepeat(command, entry, tokens);
    }

    /** A gateway that gave up cannot know whether its command was accepted, so it withdraws the use either way. */
    static Decision decideWithdrawal(LogRecord command, TokenView tokens) {
        UseWithdrawn withdrawn = command.getWithdraw();
        TokenEntry entry = tokens.token(TokenId.of(withdrawn.getSpent()));
        boolean known = entry != null
                && entry.getUsesList().stream()
                        .anyMatch(use -> use.getWithdrawn() && use.getId().equals(withdrawn.getUseId()));
        // Recorded even where the use is not, in case the command is overtaken by its withdrawal.
        return entry == null || known
                ? Decision.accept()
                : Decision.accept(
                        Decision.factOf(command).setUseWithdrawn(withdrawn).build());
    }

    /** Ends the grant of a token that two regions have each accepted while they could not hear of each other. */
    static Optional<Event> judge(Suspicion suspicion, LogRecord tick, TokenView tokens) {
        TokenEntry entry = tokens.token(new TokenId(suspicion.getTokenId()));
        if (entry == null || !Uses.isSpentTwice(entry) || tokens.denial(entry.getGrant()) != Status.OK) {
            return Optional.empty();
        }
        ByteString id = tick.getRequestId().concat(suspicion.getTokenId());
        return reused(
                        tick.toBuilder()
                                .setRequestId(id)
                                .setGrant(entry.getGrant())
                                .build(),
                        tokens)
                .facts()
                .stream()
                .findFirst();
    }

    private static Decision decideRepeat(LogRecord command, TokenEntry entry, TokenView tokens) {
        Redeem redeem = command.getRedeem();
        List<Use> uses = Uses.standing(entry);
        boolean certain = uses.size() >= MAX_USES || isSuccessorSpent(redeem, tokens);
        if (certain && !redeem.getConfirmsReuse()) {
            return reused(command, tokens);
        }
        if (!certain
                && redeem.getGraceMs() > 0
                && command.getTimeMs() - uses.get(0).getTimeMs() <= redeem.getGraceMs()) {
            return redeemed(command, entry);
        }
        List<ByteString> useIds = uses.stream().map(Use::getId).toList();
        if (!Collections.disjoint(useIds, redeem.getSettledUsesList())) {
            return reused(command, tokens);
        }
        // The earlier use, or this one, may have been answered 503, and its withdrawal may still be on its way.
        Verdict inDoubt = Verdict.newBuilder()
                .setStatus(Status.SPENT)
                .addAllUnsettledUses(useIds)
                .setCertain(certain)
                .build();
        return new Decision(inDoubt, List.of());
    }

    private static boolean isSuccessorSpent(Redeem redeem, TokenView tokens) {
        return redeem.getTokensList().stream()
                .filter(token -> token.getKind() == TokenKind.REFRESH_TOKEN)
                .map(token -> tokens.token(TokenId.of(token)))
                .anyMatch(successor -> successor != null && Uses.isSpent(successor));
    }

    private static Decision redeemed(LogRecord command, TokenEntry entry) {
        Redeemed.Builder redeemed = Redeemed.newBuilder()
                .setSpent(entry.getToken())
                .setUseId(command.getRequestId())
                .addAllTokens(command.getRedeem().getTokensList())
                .setGraceMs(command.getRedeem().getGraceMs());
        return Decision.accept(Decision.factOf(command).setRedeemed(redeemed).build());
    }

    // RFC 9700 4.14.2: thief and owner look alike, so reuse ends the grant.
    private static Decision reused(LogRecord command, TokenView tokens) {
        Event revoked =
                Revocation.ofGrant(command, tokens).setCause(Cause.REUSE).build();
        return Decision.refuse(Status.REUSED, revoked);
    }
}
