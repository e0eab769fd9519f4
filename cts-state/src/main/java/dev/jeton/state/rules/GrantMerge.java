package dev.jeton.state.rules;

import static dev.jeton.state.store.StoreName.CTS;

import dev.jeton.schemas.events.Event;
import dev.jeton.schemas.events.Grant;
import dev.jeton.schemas.events.Token;
import dev.jeton.schemas.events.TokenKind;
import dev.jeton.schemas.internal.GrantEntry;
import dev.jeton.schemas.internal.Reach;
import dev.jeton.schemas.internal.Stored;
import dev.jeton.state.id.GrantId;
import dev.jeton.state.store.Change;
import dev.jeton.state.store.Keys;
import dev.jeton.state.store.Origins;
import dev.jeton.state.store.Retention;
import dev.jeton.state.store.TokenView;
import java.util.List;

/**
 * Works out how new tokens change their grant's entry, their realm's latest expiry, and the denials that already cover
 * them. Expiries only grow, so the order of facts and their repeats do not matter.
 */
public final class GrantMerge {
    private GrantMerge() {}

    public static List<Change> merge(GrantUpdate update, TokenView view) {
        Event fact = update.fact();
        Reach expiry = update.grant().getMaxExpiry();
        Changes changes = new Changes(view);
        extendRealmExpiry(fact.getGrant().getRealm(), expiry, view, changes);
        mergeEntry(fact.getGrant(), view.entry(CTS, Keys.grant(GrantId.of(fact.getGrant()))), update.grant(), changes);
        DenialMerge.extendGrantDenials(fact, expiry, view, changes);
        DenialMerge.extendCutOffs(fact, expiry, view, changes);
        return changes.toList();
    }

    /** Like {@link #merge}, for a grant that is known to be new, and so has no entry or denial of its own to read. */
    static void create(Event fact, GrantEntry entry, TokenView view, Changes changes) {
        extendRealmExpiry(fact.getGrant().getRealm(), entry.getMaxExpiry(), view, changes);
        mergeEntry(fact.getGrant(), Stored.getDefaultInstance(), entry, changes);
        DenialMerge.extendCutOffs(fact, entry.getMaxExpiry(), view, changes);
    }

    /** The entry that the fact's grant would have if these were its only tokens. */
    static GrantEntry entryOf(Event fact, List<Token> tokens) {
        GrantEntry.Builder entry = GrantEntry.newBuilder().setGrant(fact.getGrant());
        for (Token token : tokens) {
            entry.setMaxExpiry(Retention.later(entry.getMaxExpiry(), Retention.expiryOf(token)));
            if (token.getKind() == TokenKind.REFRESH_TOKEN) {
                entry.setNewestRefreshToken(token.getId()).setGeneration(token.getGeneration());
            }
        }
        return (Origins.createsGrant(fact) ? entry.setOrigin(History.shortened(fact)) : entry).build();
    }

    private static void mergeEntry(Grant grant, Stored before, GrantEntry incoming, Changes changes) {
        if (!before.hasGrant()) {
            Keys.indexesOf(grant).forEach(changes::index);
        }
        GrantEntry.Builder entry = before.getGrant().toBuilder().setGrant(grant);
        entry.setMaxExpiry(Retention.later(entry.getMaxExpiry(), incoming.getMaxExpiry()));
        if (!incoming.getNewestRefreshToken().isEmpty() && incoming.getGeneration() >= entry.getGeneration()) {
            entry.setNewestRefreshToken(incoming.getNewestRefreshToken()).setGeneration(incoming.getGeneration());
        }
        if (incoming.hasOrigin() && !entry.hasOrigin()) {
            entry.setOrigin(incoming.getOrigin());
        }
        Stored.Builder after =
                Stored.newBuilder().setGrant(entry).setKeepUntilMs(Retention.endOf(entry.getMaxExpiry()));
        changes.put(CTS, Keys.grant(GrantId.of(grant)), before, after);
    }

    // The expiry is rounded up, so that this entry is written once a minute and not once a token.
    static void extendRealmExpiry(String realm, Reach expiry, TokenView view, Changes changes) {
        long roundedMs = (expiry.getLastExpiryMs() / Retention.MARGIN_MS + 1) * Retention.MARGIN_MS;
        byte[] key = Keys.realm(realm);
        Stored before = view.entry(CTS, key);
        Reach latest = Retention.later(
                before.getRealmMaxExpiry(),
                expiry.toBuilder().setLastExpiryMs(roundedMs).build());
        changes.put(
                CTS,
                key,
                before,
                Stored.newBuilder().setRealmMaxExpiry(latest).setKeepUntilMs(Retention.endOf(latest)));
    }
}
