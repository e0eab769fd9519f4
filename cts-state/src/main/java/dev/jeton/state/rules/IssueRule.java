package dev.jeton.state.rules;

import static dev.jeton.state.store.StoreName.CTS;

import dev.jeton.schemas.events.Event;
import dev.jeton.schemas.events.Grant;
import dev.jeton.schemas.events.Token;
import dev.jeton.schemas.events.TokenKind;
import dev.jeton.schemas.internal.LogRecord;
import dev.jeton.schemas.internal.Stored;
import dev.jeton.schemas.internal.TokenEntry;
import dev.jeton.state.id.GrantId;
import dev.jeton.state.id.GrantKind;
import dev.jeton.state.id.TokenId;
import dev.jeton.state.store.Change;
import dev.jeton.state.store.Keys;
import dev.jeton.state.store.Origins;
import dev.jeton.state.store.TokenView;
import java.util.List;
import java.util.Optional;

/** Decides a command that issues tokens without spending one. It is never refused. */
public final class IssueRule {
    private IssueRule() {}

    /** Yields the fact, unless this is a consent that is stored already. Only a consent is ever submitted twice. */
    public static Decision decide(LogRecord command, TokenView view) {
        boolean repeated =
                command.getIssue().getTokensList().stream().anyMatch(token -> token.getKind() == TokenKind.CONSENT)
                        && isStored(command.getGrant(), view);
        return repeated ? Decision.accept() : Decision.accept(factOf(command));
    }

    static Event factOf(LogRecord command) {
        return Decision.factOf(command).setIssued(command.getIssue()).build();
    }

    /**
     * The changes for a fact of this region that creates a grant with just one access token, where that is not stored as a
     * {@linkplain LoneIssues lone token}. Its ids are new, so there is nothing to merge with and no denial but a cut-off, and the
     * token can be swept with the grant.
     *
     * @return empty for any other fact, which must be merged in the usual way
     */
    public static Optional<List<Change>> fastPath(Event fact, TokenView view) {
        if (!Origins.createsGrant(fact)
                || Origins.soleAccessTokenOf(fact).isEmpty()
                || isStored(fact.getGrant(), view)) {
            return Optional.empty();
        }
        Token token = fact.getIssued().getTokens(0);
        Changes changes = new Changes(view);
        GrantMerge.create(fact, GrantMerge.entryOf(fact, List.of(token)), view, changes);
        if (Admission.needsEntry(token, view)) {
            changes.putWithGrant(
                    Keys.token(TokenId.of(token)),
                    Stored.newBuilder()
                            .setToken(TokenEntry.newBuilder()
                                    .setGrant(fact.getGrant())
                                    .setToken(token))
                            .setKeepUntilMs(token.getExpiresAtMs()));
        }
        return Optional.of(changes.toList());
    }

    // A gateway with a slower clock can refresh a user's grant in the millisecond of its creation, which then looks
    // like the creation itself. A client's own grant is never refreshed, so it needs no read.
    private static boolean isStored(Grant grant, TokenView view) {
        return GrantKind.of(grant).hasUser() && view.contains(CTS, Keys.grant(GrantId.of(grant)));
    }
}
