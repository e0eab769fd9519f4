package dev.jeton.state.store;

import dev.jeton.schemas.events.Grant;
import dev.jeton.schemas.events.Token;
import dev.jeton.schemas.events.TokenKind;
import dev.jeton.schemas.internal.GrantEntry;
import dev.jeton.schemas.internal.Peer;
import dev.jeton.schemas.internal.Reach;
import dev.jeton.schemas.internal.Status;
import dev.jeton.schemas.internal.Stored;
import dev.jeton.schemas.internal.SweepTime;
import dev.jeton.schemas.internal.TokenEntry;
import dev.jeton.state.id.GrantId;
import dev.jeton.state.id.TokenId;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What one partition knows about tokens. It only reads, and is as thread-safe as its stores. */
public final class TokenView {
    private final Stores<? extends StoreView> stores;

    public TokenView(Stores<? extends StoreView> stores) {
        this.stores = stores;
    }

    /** Looks in both stores: a refresh token's successor has one id, whichever form it was handed out in. */
    public @Nullable TokenEntry token(TokenId id) {
        byte[] key = Keys.token(id);
        Stored entry = Table.read(stores.cts(), key);
        if (!entry.hasToken()) {
            entry = Table.read(stores.allowlist(), key);
        }
        return entry.hasToken() ? entry.getToken() : null;
    }

    public boolean isMarked(TokenId id) {
        return stores.cts().get(Keys.mark(id)) != null;
    }

    public @Nullable GrantEntry grant(GrantId id) {
        Stored entry = Table.read(stores.cts(), Keys.grant(id));
        return entry.hasGrant() ? entry.getGrant() : null;
    }

    /** The reach of the grant's tokens. For a grant that is not known here, the realm's stands in. */
    public Reach reachOf(Grant grant) {
        GrantEntry entry = grant(GrantId.of(grant));
        return entry == null ? reachOf(grant.getRealm()) : entry.getReach();
    }

    public Reach reachOf(String realm) {
        return Table.read(stores.cts(), Keys.realm(realm)).getRealmReach();
    }

    /** The time by which entries expire here. It is zero in a partition that has applied nothing. */
    public SweepTime sweepTime() {
        Stored clock = Table.read(stores.denylist(), Keys.clock());
        // Release one swept by the clock itself.
        return clock.hasSweep()
                ? clock.getSweep()
                : SweepTime.newBuilder()
                        .setCurrentMs(clock.getClockMs())
                        .setFurthestMs(clock.getClockMs())
                        .build();
    }

    /** The latest expiry of a token whose denial may have been swept. */
    public long forgottenUntilMs() {
        return Table.read(stores.denylist(), Keys.forgotten()).getForgottenUntilMs();
    }

    /** Whether the denylist would still say so, had a token with this expiry been revoked. */
    public boolean remembersDenialsFor(long expiresAtMs) {
        return expiresAtMs > forgottenUntilMs();
    }

    public List<Peer> peers() {
        return Table.read(stores.cts(), Keys.peers()).getPeers().getPeersList();
    }

    public Browsing browse() {
        return new Browsing(stores, this);
    }

    /** Why the denylist refuses this token, or {@code OK}. */
    public Status denial(Grant grant, TokenId token, TokenKind kind) {
        Status ofGrant = denial(grant);
        if (ofGrant != Status.OK) {
            return ofGrant;
        }
        if (kind == TokenKind.ACCESS_TOKEN) {
            return isDenied(Keys.token(token)) ? Status.TOKEN_REVOKED : Status.OK;
        }
        return kind == TokenKind.REFRESH_TOKEN && isDenied(Keys.refreshEnded(GrantId.of(grant)))
                ? Status.REFRESH_ENDED
                : Status.OK;
    }

    /** Why the denylist refuses every token of this grant, or {@code OK}. */
    public Status denial(Grant grant) {
        GrantId id = GrantId.of(grant);
        if (isDenied(Keys.grant(id))) {
            return Status.GRANT_REVOKED;
        }
        for (byte[] key : Keys.cutOffsOver(grant)) {
            if (covers(Table.read(stores.denylist(), key), id)) {
                return Status.CUT_OFF;
            }
        }
        return Status.OK;
    }

    public boolean holdsDeniedToken(Stored entry) {
        Token token = entry.getToken().getToken();
        return entry.hasToken() && denial(entry.getToken().getGrant(), TokenId.of(token), token.getKind()) != Status.OK;
    }

    public static boolean covers(Stored cutOff, GrantId grant) {
        return cutOff.hasDenial()
                && grant.createdAtMs() <= cutOff.getDenial().getCutOff().getUntilMs();
    }

    public boolean isDenied(byte[] key) {
        return stores.denylist().get(key) != null;
    }
}
