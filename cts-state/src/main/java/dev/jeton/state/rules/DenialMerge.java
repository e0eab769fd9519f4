package dev.jeton.state.rules;

import static dev.jeton.state.store.StoreName.ALLOWLIST;
import static dev.jeton.state.store.StoreName.DENYLIST;

import dev.jeton.schemas.events.CutOff;
import dev.jeton.schemas.events.Event;
import dev.jeton.schemas.events.Storage;
import dev.jeton.schemas.events.Token;
import dev.jeton.schemas.events.TokenRevoked;
import dev.jeton.schemas.internal.Denial;
import dev.jeton.schemas.internal.GrantEntry;
import dev.jeton.schemas.internal.Reach;
import dev.jeton.schemas.internal.Stored;
import dev.jeton.state.id.GrantId;
import dev.jeton.state.id.GrantKind;
import dev.jeton.state.id.TokenId;
import dev.jeton.state.store.Change;
import dev.jeton.state.store.Keys;
import dev.jeton.state.store.Retention;
import dev.jeton.state.store.StoredEntries;
import dev.jeton.state.store.TokenView;
import java.util.List;
import java.util.Optional;

/**
 * Works out how revocations change the denylist. A denial is never shortened or narrowed. It is kept until the last
 * token that it covers has expired, whichever of the two arrived first.
 */
public final class DenialMerge {
    private DenialMerge() {}

    public static List<Change> tokenRevoked(Event fact, TokenView view) {
        TokenRevoked revoked = fact.getTokenRevoked();
        Token token = revoked.getToken();
        Denial.Builder denial = denialOf(fact);
        if (token.getStorage() == Storage.CLIENT_SIDE) {
            denial.setTokenId(token.getId());
        }
        Changes changes = new Changes(view);
        deny(Keys.token(TokenId.of(token)), denial, token.getExpiresAtMs() + Retention.MARGIN_MS, view, changes);
        if (revoked.getRefreshEndedUntilMs() > 0) {
            byte[] key = Keys.refreshEnded(GrantId.of(fact.getGrant()));
            denyRefresh(fact, key, denialOf(fact), revoked.getRefreshEndedUntilMs(), view, changes);
        }
        return changes.toList();
    }

    public static List<Change> grantRevoked(Event fact, TokenView view) {
        GrantId grant = GrantId.of(fact.getGrant());
        // The grant's id is for the revocation feed. A login, which has no client, has no token that an API would see.
        Denial.Builder denial = GrantKind.of(fact.getGrant()) == GrantKind.LOGIN
                ? denialOf(fact)
                : denialOf(fact).setGrantId(grant.bytes());
        Changes changes = new Changes(view);
        denyRefresh(fact, Keys.grant(grant), denial, fact.getGrantRevoked().getKeepUntilMs(), view, changes);
        return changes.toList();
    }

    public static List<Change> cutOff(Event fact, TokenView view) {
        CutOff cutOff = fact.getCutOff();
        Denial.Builder denial = Denial.newBuilder()
                .setRealm(cutOff.getRealm())
                .setCutOff(cutOff)
                .setFact(fact);
        long keepUntilMs = keepUntil(fact.getTimeMs(), view.maxExpiryOf(cutOff.getRealm()), view);
        Changes changes = new Changes(view);
        deny(Keys.cutOff(cutOff), denial, keepUntilMs, view, changes);
        return changes.toList();
    }

    /** Merges a denial from another store. A cut-off is extended to cover the tokens that this partition has. */
    static void restore(byte[] key, Stored entry, long nowMs, TokenView view, Changes changes) {
        Denial denial = entry.getDenial();
        long keepUntilMs = denial.hasCutOff()
                ? Math.max(entry.getKeepUntilMs(), keepUntil(nowMs, view.maxExpiryOf(denial.getRealm()), view))
                : entry.getKeepUntilMs();
        deny(key, denial.toBuilder(), keepUntilMs, view, changes);
    }

    /** Records that the denials of tokens that expire up to this time may be gone. That time never goes back. */
    static void forgetUntil(long timeMs, TokenView view, Changes changes) {
        Stored before = view.entry(DENYLIST, Keys.forgotten());
        if (timeMs > before.getForgottenUntilMs()) {
            changes.put(DENYLIST, Keys.forgotten(), before, StoredEntries.forgottenUntil(timeMs));
        }
    }

    /** Keeps any denial of the fact's grant, or of its refresh tokens, until tokens with this expiry have expired too. */
    static void extendGrantDenials(Event fact, Reach expiry, TokenView view, Changes changes) {
        GrantId grant = GrantId.of(fact.getGrant());
        for (byte[] key : List.of(Keys.grant(grant), Keys.refreshEnded(grant))) {
            if (view.isDenied(key)) {
                deny(key, denialOf(fact), keepUntil(fact.getTimeMs(), expiry, view), view, changes);
            }
        }
    }

    /** Keeps any cut-off that covers the fact's grant until tokens with this expiry have expired too. */
    static void extendCutOffs(Event fact, Reach expiry, TokenView view, Changes changes) {
        for (byte[] key : Keys.cutOffsOver(fact.getGrant())) {
            if (TokenView.covers(view.entry(DENYLIST, key), GrantId.of(fact.getGrant()))) {
                deny(key, denialOf(fact), keepUntil(fact.getTimeMs(), expiry, view), view, changes);
            }
        }
    }

    /** Adds a denial that covers the grant's refresh tokens, and takes the newest of them off the allowlist. */
    private static void denyRefresh(
            Event fact, byte[] key, Denial.Builder denial, long atLeastUntilMs, TokenView view, Changes changes) {
        Optional<GrantEntry> grant = view.grant(GrantId.of(fact.getGrant()));
        long keepUntilMs = grant.map(
                        entry -> Math.max(atLeastUntilMs, keepUntil(fact.getTimeMs(), entry.getMaxExpiry(), view)))
                .orElse(atLeastUntilMs);
        deny(key, denial, keepUntilMs, view, changes);
        grant.map(GrantEntry::getNewestRefreshToken)
                .filter(id -> !id.isEmpty())
                .map(id -> Keys.token(new TokenId(id)))
                .filter(token -> view.contains(ALLOWLIST, token))
                .ifPresent(token -> changes.add(new Change.Delete(ALLOWLIST, token)));
    }

    // A token without expiry is removed at its next review, which its denial must outlive. So for those the time counts
    // from the partition's own, if a late fact's is earlier.
    private static long keepUntil(long factTimeMs, Reach expiry, TokenView view) {
        long fromMs =
                expiry.getEndless() ? Math.max(factTimeMs, view.sweepTime().getFurthestMs()) : factTimeMs;
        return Retention.keepDenialUntil(expiry, fromMs);
    }

    private static Denial.Builder denialOf(Event fact) {
        return Denial.newBuilder()
                .setRealm(fact.getGrant().getRealm())
                .setSlot(GrantId.of(fact.getGrant()).route().slot());
    }

    private static void deny(byte[] key, Denial.Builder denial, long keepUntilMs, TokenView view, Changes changes) {
        Stored before = view.entry(DENYLIST, key);
        // Only a later cut-off replaces what an entry says. Anything else can only have it kept longer.
        boolean keepsContent = before.hasDenial()
                && before.getDenial().getCutOff().getUntilMs()
                        >= denial.getCutOff().getUntilMs();
        Stored.Builder after = Stored.newBuilder()
                .setDenial(keepsContent ? before.getDenial() : denial.build())
                .setKeepUntilMs(Math.max(keepUntilMs, before.getKeepUntilMs()));
        changes.put(DENYLIST, key, before, after);
    }
}
