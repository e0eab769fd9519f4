package dev.jeton.state.store;

import static dev.jeton.state.store.StoreName.ALLOWLIST;
import static dev.jeton.state.store.StoreName.CTS;
import static dev.jeton.state.store.StoreName.DENYLIST;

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
import java.util.Optional;

/** A read-only view of one partition's tokens, grants, denials and clocks. It is as thread-safe as its stores. */
public final class TokenView {
    private final Stores<? extends StoreView> stores;

    public TokenView(Stores<? extends StoreView> stores) {
        this.stores = stores;
    }

    /** The entry under a key, which may be {@linkplain StoredEntries#isAbsent absent}. */
    public Stored entry(StoreName store, byte[] key) {
        return StoredEntries.read(stores.get(store), key);
    }

    public boolean contains(StoreName store, byte[] key) {
        return stores.get(store).get(key) != null;
    }

    /** Up to {@code limit} keys from {@code from} to {@code to}, both included. */
    public List<byte[]> keys(StoreName store, byte[] from, byte[] to, int limit) {
        return stores.get(store).keys(from, to, limit);
    }

    /** Finds a token in the CTS or the allowlist. A refresh token's successor has the same id in either. */
    public Optional<TokenEntry> token(TokenId id) {
        byte[] key = Keys.token(id);
        Stored entry = entry(CTS, key);
        if (!entry.hasToken()) {
            entry = entry(ALLOWLIST, key);
        }
        return entry.hasToken() ? Optional.of(entry.getToken()) : Optional.empty();
    }

    /** Finds a {@linkplain LoneTokens lone} reference, which {@link #token} does not. */
    public Optional<TokenEntry> loneReference(TokenId id) {
        Stored entry = entry(CTS, Keys.loneToken(id));
        return entry.hasLoneToken() ? LoneTokens.tokenEntryOf(entry.getLoneToken()) : Optional.empty();
    }

    /** Whether the single-use value with this id, such as a client assertion, has been used. */
    public boolean isMarked(TokenId id) {
        return contains(CTS, Keys.mark(id));
    }

    public Optional<GrantEntry> grant(GrantId id) {
        Stored entry = entry(CTS, Keys.grant(id));
        Optional<GrantEntry> own = entry.hasGrant() ? Optional.of(entry.getGrant()) : Optional.empty();
        // A lone token that was copied from its home region has also left a grant's entry, which lacks the origin.
        return entry.getGrant().hasOrigin() ? own : loneGrant(id).or(() -> own);
    }

    private Optional<GrantEntry> loneGrant(GrantId id) {
        byte[] prefix = Keys.loneTokenOf(id);
        return keys(CTS, prefix, Keys.endOf(prefix), Integer.MAX_VALUE).stream()
                .map(key -> entry(CTS, key).getLoneToken())
                .filter(fact -> fact.getGrant().getId().equals(id.bytes()))
                .map(LoneTokens::grantEntryOf)
                .findFirst();
    }

    /** The format that the partition may write. It is that of the CTS's clock, which an older processor thus stops at. */
    public int storeFormat() {
        return entry(CTS, Keys.clock()).getVersion();
    }

    /** The latest expiry among the grant's tokens. For a grant that is not known here, it is that of the realm's. */
    public Reach maxExpiryOf(Grant grant) {
        return grant(GrantId.of(grant)).map(GrantEntry::getMaxExpiry).orElseGet(() -> maxExpiryOf(grant.getRealm()));
    }

    /** The latest expiry among all of the realm's tokens in this partition. */
    public Reach maxExpiryOf(String realm) {
        return entry(CTS, Keys.realm(realm)).getRealmMaxExpiry();
    }

    /** The time by which entries expire here. It is zero in a partition that has applied nothing. */
    public SweepTime sweepTime() {
        Stored clock = entry(DENYLIST, Keys.clock());
        // The first release stored no sweep time, and swept by the time of the last tick.
        return clock.hasSweep()
                ? clock.getSweep()
                : SweepTime.newBuilder()
                        .setCurrentMs(clock.getClockMs())
                        .setFurthestMs(clock.getClockMs())
                        .build();
    }

    /** The latest expiry of a token whose denial may have been swept. */
    public long forgottenUntilMs() {
        return entry(DENYLIST, Keys.forgotten()).getForgottenUntilMs();
    }

    /** Whether a revoked token with this expiry is sure to be on the denylist still. */
    public boolean remembersDenialsFor(long expiresAtMs) {
        return expiresAtMs > forgottenUntilMs();
    }

    /** The other regions, each with the time up to which its facts have been merged here. */
    public List<Peer> peers() {
        return entry(CTS, Keys.peers()).getPeers().getPeersList();
    }

    public RangeQueries ranges() {
        return new RangeQueries(stores, this);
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
            if (covers(entry(DENYLIST, key), id)) {
                return Status.CUT_OFF;
            }
        }
        return Status.OK;
    }

    /** Whether the entry is that of a token which the denylist refuses. */
    public boolean holdsDeniedToken(Stored entry) {
        Token token = entry.getToken().getToken();
        return entry.hasToken() && denial(entry.getToken().getGrant(), TokenId.of(token), token.getKind()) != Status.OK;
    }

    /** Whether the entry is a cut-off that ends this grant, which it does if the grant was created up to its time. */
    public static boolean covers(Stored cutOff, GrantId grant) {
        return cutOff.hasDenial()
                && grant.createdAtMs() <= cutOff.getDenial().getCutOff().getUntilMs();
    }

    public boolean isDenied(byte[] key) {
        return contains(DENYLIST, key);
    }
}
