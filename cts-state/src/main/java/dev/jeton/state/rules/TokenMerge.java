package dev.jeton.state.rules;

import static dev.jeton.state.store.StoreName.ALLOWLIST;
import static dev.jeton.state.store.StoreName.CTS;

import dev.jeton.schemas.events.Storage;
import dev.jeton.schemas.events.Token;
import dev.jeton.schemas.events.TokenKind;
import dev.jeton.schemas.internal.Status;
import dev.jeton.schemas.internal.Stored;
import dev.jeton.schemas.internal.Suspicion;
import dev.jeton.schemas.internal.TokenEntry;
import dev.jeton.schemas.internal.Use;
import dev.jeton.state.id.TokenId;
import dev.jeton.state.store.Change;
import dev.jeton.state.store.Keys;
import dev.jeton.state.store.Retention;
import dev.jeton.state.store.StoreName;
import dev.jeton.state.store.TokenView;
import java.util.List;

/**
 * Works out how news of a token changes its entry in the CTS or the allowlist. Uses are merged as a set and the later
 * expiry wins, so the order of facts and their repeats do not matter.
 */
public final class TokenMerge {
    /** How long a reuse check waits for a withdrawal, which the mirror brings right behind the use that it cancels. */
    private static final long REUSE_CHECK_DELAY_MS = 3_000;

    private TokenMerge() {}

    public static List<Change> merge(TokenEntry incoming, TokenView view) {
        Token token = incoming.getToken();
        TokenId id = TokenId.of(token);
        byte[] key = Keys.token(id);
        StoreName store = storeOf(token, key, view);
        Stored before = view.entry(store, key);
        // The allowlist takes no token that is already denied.
        if (!before.hasToken()
                && token.getStorage() == Storage.CLIENT_SIDE
                && view.denial(incoming.getGrant(), id, token.getKind()) != Status.OK) {
            return List.of();
        }
        TokenEntry entry = merged(before.getToken(), incoming);
        Changes changes = new Changes(view)
                .put(store, key, before, Stored.newBuilder().setToken(entry).setKeepUntilMs(keepUntil(entry)));
        if (Uses.isSpentInTwoRegions(entry)) {
            scheduleReuseCheck(id, view, changes);
        }
        return changes.toList();
    }

    private static TokenEntry merged(TokenEntry stored, TokenEntry incoming) {
        // A retry issues the same successor again, and a new consent replaces the last. The later expiry wins.
        TokenEntry later =
                incoming.getToken().getExpiresAtMs() > stored.getToken().getExpiresAtMs() ? incoming : stored;
        List<Use> uses = incoming.getUsesCount() == 0
                ? stored.getUsesList()
                : Uses.merge(stored.getUsesList(), incoming.getUsesList());
        return TokenEntry.newBuilder()
                .setGrant(later.getGrant())
                .setToken(later.getToken())
                .addAllUses(uses)
                .build();
    }

    // A retry can hand out one successor both as a reference and as a JWT. It stays in the store that it reached first.
    private static StoreName storeOf(Token token, byte[] key, TokenView view) {
        boolean serverSide = token.getStorage() == Storage.SERVER_SIDE;
        StoreName own = serverSide ? CTS : ALLOWLIST;
        StoreName other = serverSide ? ALLOWLIST : CTS;
        return token.getKind() == TokenKind.REFRESH_TOKEN
                        && view.entry(other, key).hasToken()
                ? other
                : own;
    }

    // A spent token is kept to detect its reuse: until it expires, or if it never does, for as long as a denial would
    // be.
    private static long keepUntil(TokenEntry entry) {
        Token token = entry.getToken();
        return token.getExpiresAtMs() == Retention.NEVER && Uses.isSpent(entry)
                ? Retention.keepDenialUntil(
                        Retention.expiryOf(token), Uses.effective(entry).get(0).getTimeMs())
                : token.getExpiresAtMs();
    }

    private static void scheduleReuseCheck(TokenId token, TokenView view, Changes changes) {
        byte[] key = Keys.reuseCheck(token);
        Stored.Builder check = Stored.newBuilder()
                .setReuseCheck(Suspicion.newBuilder().setTokenId(token.bytes()))
                .setKeepUntilMs(view.sweepTime().getCurrentMs() + REUSE_CHECK_DELAY_MS);
        changes.put(CTS, key, view.entry(CTS, key), check);
    }
}
