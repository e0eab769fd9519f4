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

/** Decides whether a single-use token, such as a refresh token or a code, may be exchanged, and detects its reuse. */
public final class Redemption {
    /** The most uses of one token within its grace period. Any more count as reuse. */
    private static final int MAX_USES = 64;

    private Redemption() {}

    public static Decision decide(LogRecord command, TokenView view) {
        Redeem redeem = command.getRedeem();
        Optional<TokenEntry> presented = view.token(new TokenId(redeem.getPresented()));
        if (presented.isEmpty()) {
            return Decision.refuse(Status.UNKNOWN);
        }
        TokenEntry entry = presented.get();
        // The client is checked before reuse is, so that a stranger cannot end someone else's grant.
        if (!entry.getGrant().getClientId().equals(redeem.getClientId())) {
            return Decision.refuse(Status.WRONG_CLIENT);
        }
        Status status = Lookups.statusOf(entry, command.getTimeMs(), view);
        if (status != Status.OK && status != Status.SPENT) {
            return Decision.refuse(status);
        }
        for (Use use : entry.getUsesList()) {
            // The same command has been submitted again, because its verdict was lost when the partition changed
            // owners.
            if (use.getId().equals(command.getRequestId())) {
                return use.getWithdrawn() ? Decision.refuse(Status.UNKNOWN) : Decision.accept();
            }
        }
        return status == Status.OK ? redeemed(command, entry) : decideRepeat(command, entry, view);
    }

    /**
     * Decides the withdrawal of a use whose tokens never reached the client. A gateway that answered 503 cannot know
     * whether its command was accepted, so it withdraws the use either way.
     */
    public static Decision decideWithdrawal(LogRecord command, TokenView view) {
        UseWithdrawn withdrawn = command.getWithdraw();
        Optional<TokenEntry> entry = view.token(TokenId.of(withdrawn.getSpent()));
        boolean repeated = entry.stream()
                .flatMap(token -> token.getUsesList().stream())
                .anyMatch(use -> use.getWithdrawn() && use.getId().equals(withdrawn.getUseId()));
        // It is recorded even if the use is unknown, since the withdrawal may have overtaken the command.
        return entry.isEmpty() || repeated
                ? Decision.accept()
                : Decision.accept(
                        Decision.factOf(command).setUseWithdrawn(withdrawn).build());
    }

    /**
     * The fact that revokes a grant, if two regions have each accepted the token and neither use has been withdrawn.
     */
    static Optional<Event> checkReuse(Suspicion check, LogRecord tick, TokenView view) {
        ByteString factId = tick.getRequestId().concat(check.getTokenId());
        return view.token(new TokenId(check.getTokenId()))
                .filter(entry -> Uses.isSpentInTwoRegions(entry) && view.denial(entry.getGrant()) == Status.OK)
                .map(entry -> tick.toBuilder()
                        .setRequestId(factId)
                        .setGrant(entry.getGrant())
                        .build())
                .map(command -> revokedForReuse(command, view));
    }

    /** Decides for a token that is already spent: a retry within the grace period, reuse, or too early to tell. */
    private static Decision decideRepeat(LogRecord command, TokenEntry entry, TokenView view) {
        Redeem redeem = command.getRedeem();
        List<Use> uses = Uses.effective(entry);
        // Reuse is certain if no withdrawal of an earlier use could turn this one into a retry.
        boolean certain = uses.size() >= MAX_USES || isSuccessorSpent(redeem, view);
        // A gateway of release one would not submit the command again to confirm that, so its grant ends now.
        if (certain && !redeem.getConfirmsReuse()) {
            return reused(command, view);
        }
        if (!certain
                && redeem.getGraceMs() > 0
                && command.getTimeMs() - uses.get(0).getTimeMs() <= redeem.getGraceMs()) {
            return redeemed(command, entry);
        }
        List<ByteString> useIds = uses.stream().map(Use::getId).toList();
        // This is the confirmation: the gateway has waited for an earlier use to be withdrawn, and it still stands.
        if (!Collections.disjoint(useIds, redeem.getSettledUsesList())) {
            return reused(command, view);
        }
        // The gateway must ask again before this counts as reuse: the earlier use, or this one, may have been answered
        // 503, and its withdrawal may still be on its way.
        Verdict inDoubt = Verdict.newBuilder()
                .setStatus(Status.SPENT)
                .addAllUnsettledUses(useIds)
                .setCertain(certain)
                .build();
        return new Decision(inDoubt, List.of(), List.of());
    }

    private static boolean isSuccessorSpent(Redeem redeem, TokenView view) {
        return redeem.getTokensList().stream()
                .filter(token -> token.getKind() == TokenKind.REFRESH_TOKEN)
                .flatMap(token -> view.token(TokenId.of(token)).stream())
                .anyMatch(Uses::isSpent);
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
    private static Decision reused(LogRecord command, TokenView view) {
        return Decision.refuse(Status.REUSED, revokedForReuse(command, view));
    }

    private static Event revokedForReuse(LogRecord command, TokenView view) {
        return Revocation.ofGrant(command, view).setCause(Cause.REUSE).build();
    }
}
