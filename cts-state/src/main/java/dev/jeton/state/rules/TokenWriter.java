package dev.jeton.state.rules;

import com.google.protobuf.ByteString;
import dev.jeton.schemas.events.Event;
import dev.jeton.schemas.events.Storage;
import dev.jeton.schemas.events.Token;
import dev.jeton.schemas.events.TokenKind;
import dev.jeton.schemas.internal.GrantEntry;
import dev.jeton.schemas.internal.Reach;
import dev.jeton.schemas.internal.Status;
import dev.jeton.schemas.internal.Stored;
import dev.jeton.schemas.internal.TokenEntry;
import dev.jeton.schemas.internal.Use;
import dev.jeton.state.id.GrantId;
import dev.jeton.state.id.TokenId;
import dev.jeton.state.store.Keys;
import dev.jeton.state.store.Retention;
import dev.jeton.state.store.Stores;
import dev.jeton.state.store.Table;
import dev.jeton.state.store.TokenView;
import java.util.List;

/** Applies the facts that create and spend tokens. Every write is a merge, so order and repeats do not matter. */
final class TokenWriter {
    private final Stores<Table> tables;
    private final TokenView tokens;
    private final DenialWriter denials;

    TokenWriter(Stores<Table> tables, TokenView tokens, DenialWriter denials) {
        this.tables = tables;
        this.tokens = tokens;
        this.denials = denials;
    }

    void issue(Event fact, List<Token> issued) {
        write(fact, issued, List.of());
    }

    /** The fact carries the whole token, since it may arrive before the one that issued it. */
    void use(Event fact, Token spent, ByteString useId, boolean withdrawn) {
        Use use = Use.newBuilder()
                .setId(useId)
                .setTimeMs(fact.getTimeMs())
                .setWithdrawn(withdrawn)
                .build();
        write(fact, List.of(spent), List.of(use));
    }

    private void write(Event fact, List<Token> named, List<Use> uses) {
        List<Token> believed =
                named.stream().filter(token -> !isForgotten(token)).toList();
        if (believed.isEmpty()) {
            return;
        }
        Reach reach = believed.stream().map(Retention::reachOf).reduce(Reach.getDefaultInstance(), Retention::widest);
        widenRealm(fact, reach);
        widenGrant(fact, believed, reach);
        denials.outlast(fact, reach);
        for (Token token : believed) {
            if (token.getStorage() == Storage.SERVER_SIDE || token.getKind() != TokenKind.ACCESS_TOKEN) {
                merge(fact, token, uses);
            }
        }
    }

    // A token this old that has no entry was revoked or spent, and even that has been forgotten.
    private boolean isForgotten(Token token) {
        return token.getExpiresAtMs() == Retention.NEVER
                && token.getIssuedAtMs() + Retention.HORIZON_MS < tokens.clockMs()
                && tokens.token(TokenId.of(token)) == null;
    }

    private void merge(Event fact, Token token, List<Use> uses) {
        byte[] key = Keys.token(TokenId.of(token));
        Table table = tableOf(token, key);
        Stored before = table.get(key);
        // The allowlist takes no token that is already denied.
        if (!before.hasToken()
                && token.getStorage() == Storage.CLIENT_SIDE
                && tokens.denial(fact.getGrant(), TokenId.of(token), token.getKind()) != Status.OK) {
            return;
        }
        TokenEntry known = before.getToken();
        // A retry issues the same successor again, and a new consent replaces the last. The later expiry wins.
        boolean replaces = token.getExpiresAtMs() > known.getToken().getExpiresAtMs();
        TokenEntry entry = TokenEntry.newBuilder()
                .setGrant(replaces ? fact.getGrant() : known.getGrant())
                .setToken(replaces ? token : known.getToken())
                .addAllUses(uses.isEmpty() ? known.getUsesList() : Uses.merge(known.getUsesList(), uses))
                .build();
        table.put(key, before, Stored.newBuilder().setToken(entry).setKeepUntilMs(keepUntil(entry)), fact.getTimeMs());
    }

    // A successor that was handed out in both forms stays in the store that it reached first.
    private Table tableOf(Token token, byte[] key) {
        boolean serverSide = token.getStorage() == Storage.SERVER_SIDE;
        Table own = serverSide ? tables.cts() : tables.allowlist();
        Table other = serverSide ? tables.allowlist() : tables.cts();
        return token.getKind() == TokenKind.REFRESH_TOKEN && other.get(key).hasToken() ? other : own;
    }

    // A spent token is kept to detect its reuse.
    private static long keepUntil(TokenEntry entry) {
        Token token = entry.getToken();
        return token.getExpiresAtMs() == Retention.NEVER && Uses.isSpent(entry)
                ? Retention.toOutlast(
                        Retention.reachOf(token), Uses.standing(entry).get(0).getTimeMs())
                : token.getExpiresAtMs();
    }

    private void widenGrant(Event fact, List<Token> issued, Reach reach) {
        byte[] key = Keys.grant(GrantId.of(fact.getGrant()));
        Stored before = tables.cts().get(key);
        GrantEntry.Builder entry = before.getGrant().toBuilder().setGrant(fact.getGrant());
        entry.setReach(Retention.widest(entry.getReach(), reach));
        for (Token token : issued) {
            if (token.getKind() == TokenKind.REFRESH_TOKEN && token.getGeneration() >= entry.getGeneration()) {
                entry.setNewestRefreshToken(token.getId()).setGeneration(token.getGeneration());
            }
        }
        Stored.Builder after = Stored.newBuilder().setGrant(entry).setKeepUntilMs(Retention.endOf(entry.getReach()));
        tables.cts().put(key, before, after, fact.getTimeMs());
    }

    // Rounded up, so that it is written once a minute and not once a token.
    private void widenRealm(Event fact, Reach reach) {
        long rounded = (reach.getLastExpiryMs() / Retention.MARGIN_MS + 1) * Retention.MARGIN_MS;
        byte[] key = Keys.realm(fact.getGrant().getRealm());
        Stored before = tables.cts().get(key);
        Reach widest = Retention.widest(
                before.getRealmReach(),
                reach.toBuilder().setLastExpiryMs(rounded).build());
        Stored.Builder after = Stored.newBuilder().setRealmReach(widest).setKeepUntilMs(Retention.endOf(widest));
        tables.cts().put(key, before, after, fact.getTimeMs());
    }
}
