package dev.jeton.state.rules;

import dev.jeton.schemas.Format;
import dev.jeton.schemas.events.Event;
import dev.jeton.schemas.internal.LogRecord;
import dev.jeton.schemas.internal.Reach;
import dev.jeton.state.store.Change;
import dev.jeton.state.store.LoneBatches;
import dev.jeton.state.store.LoneTokens;
import dev.jeton.state.store.Retention;
import dev.jeton.state.store.TokenView;
import java.util.List;
import java.util.Optional;

/** Decides which tokens are stored in {@linkplain LoneBatches batches}, and what else such a token changes. */
public final class LoneIssues {
    private LoneIssues() {}

    /** The fact of a record that issues a lone token, here or in another region. */
    public static Optional<Event> factOf(LogRecord record) {

        Event fact = record.hasIssue() ? IssueRule.factOf(record) : record.getMirrored();
        return Optional.of(fact).filter(LoneTokens::isIssuedBy);
    }

    /** Whether a fact that issues a lone token may go into a batch. One whose denial may have been swept is left to {@link Admission}. */
    public static boolean mayBeBatched(Event fact, TokenView view) {
        return view.storeFormat() >= Format.STORE_VERSION
                && view.remembersDenialsFor(LoneTokens.tokenOf(fact).getExpiresAtMs());
    }

    /** Has the realm's latest expiry, and any denial that covers the token already, last as long as the token. */
    public static List<Change> extendRetention(Event fact, Source source, TokenView view) {
        Reach expiry = Retention.expiryOf(LoneTokens.tokenOf(fact));
        Changes changes = new Changes(view);
        GrantMerge.extendRealmExpiry(fact.getGrant().getRealm(), expiry, view, changes);
        DenialMerge.extendCutOffs(fact, expiry, view, changes);
        if (source == Source.COPIED) {
            DenialMerge.extendGrantDenials(fact, expiry, view, changes);
        }
        return changes.toList();
    }
}
