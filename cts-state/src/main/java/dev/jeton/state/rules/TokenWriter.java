package dev.jeton.state.rules;

import dev.jeton.schemas.events.Event;
import dev.jeton.schemas.events.Grant;
import dev.jeton.schemas.events.Storage;
import dev.jeton.schemas.events.Token;
import dev.jeton.schemas.events.TokenKind;
import dev.jeton.schemas.internal.GrantEntry;
import dev.jeton.schemas.internal.Reach;
import dev.jeton.schemas.internal.Status;
import dev.jeton.schemas.internal.Stored;
import dev.jeton.schemas.internal.Suspicion;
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
import java.util.function.Function;
import java.util.stream.Stream;

/** Applies the facts that create and spend tokens. Every write is a merge, so order and repeats do not matter. */
final class TokenWriter {
    /** How long a second region's use has to be withdrawn in. The mirror brings a withdrawal right behind its use. */
    private static final long SETTLING_MS = 3_000;

    private final Stores<Table> tables;
    private final TokenView tokens;
    private final DenialWriter denials;

    TokenWriter(Stores<Table> tables, TokenView tokens, DenialWriter denials) {
        this.tables = tables;
        this.tokens = tokens;
        this.denials = denials;
    }

    /**
     * For a fact that has just been decided here. If it begins a grant with a lone access token, its ids are new, so there
     * is nothing to merge with and no denial but a cut-off, and the token can be swept with the grant. That spares the
     * commonest request most of its reads and a write.
     */
    void create(Event fact) {
        List<Token> issued = fact.getIssued().getTokensList();
        if (!History.isOrigin(fact) || History.loneTokenOf(fact).isEmpty() || isKnown(fact.getGrant())) {
            issue(fact, issued, Source.DECIDED_HERE);
            return;
        }
        Token token = issued.get(0);
        GrantEntry entry = describe(fact, issued);
        widenRealm(fact, entry.getReach());
        widenGrant(fact, Stored.getDefaultInstance(), entry);
        denials.outlastByCutOffs(fact, entry.getReach());
        if (needsEntry(token)) {
            Stored.Builder stored = Stored.newBuilder()
                    .setToken(TokenEntry.newBuilder().setGrant(fact.getGrant()).setToken(token))
                    .setKeepUntilMs(token.getExpiresAtMs());
            tables.cts().putDependent(Keys.token(TokenId.of(token)), stored);
        }
    }

    // A user's grant can be refreshed in the millisecond that it began, by a slower clock. A client's own never is.
    private boolean isKnown(Grant grant) {
        return !grant.getUser().isEmpty() && tokens.grant(GrantId.of(grant)) != null;
    }

    void issue(Event fact, List<Token> issued, Source source) {
        write(fact, source, issued, token -> List.of());
    }

    /** The fact carries the whole token, since it may arrive before the one that issued it. */
    void use(Event fact, Token spent, Use.Builder use, List<Token> issued, Source source) {
        List<Use> uses = List.of(
                use.setTimeMs(fact.getTimeMs()).setRegion(fact.getRegion()).build());
        write(
                fact,
                source,
                Stream.concat(Stream.of(spent), issued.stream()).toList(),
                token -> token.getId().equals(spent.getId()) ? uses : List.of());
    }

    /** Takes a token that another store had alive at {@code asOfMs}. The occasion gives only the time. */
    void restore(Event occasion, TokenEntry entry, long asOfMs) {
        Token token = entry.getToken();
        long doubtfulFromMs =
                token.getExpiresAtMs() == Retention.NEVER ? asOfMs + Retention.STALE_COPY_MS : token.getExpiresAtMs();
        if (!tokens.remembersDenialsFor(doubtfulFromMs) && tokens.token(TokenId.of(token)) == null) {
            return;
        }
        Event fact = occasion.toBuilder().setGrant(entry.getGrant()).build();
        widen(fact, describe(fact, List.of(entry.getToken())));
        merge(fact, entry.getToken(), entry.getUsesList());
    }

    void restore(Event occasion, GrantEntry entry) {
        if (tokens.remembersDenialsFor(Retention.endOf(entry.getReach()))) {
            widen(occasion.toBuilder().setGrant(entry.getGrant()).build(), entry);
        }
    }

    private void write(Event fact, Source source, List<Token> named, Function<Token, List<Use>> usesOf) {
        List<Token> believed = named.stream()
                .filter(token -> source == Source.DECIDED_HERE || !isForgotten(token))
                .toList();
        if (believed.isEmpty()) {
            return;
        }
        widen(fact, describe(fact, believed));
        for (Token token : believed) {
            if (needsEntry(token)) {
                merge(fact, token, usesOf.apply(token));
            }
        }
    }

    // A client-side access token needs one only after a wrong clock has swept the denylist past its expiry.
    private boolean needsEntry(Token token) {
        return token.getStorage() == Storage.SERVER_SIDE
                || token.getKind() != TokenKind.ACCESS_TOKEN
                || !tokens.remembersDenialsFor(token.getExpiresAtMs());
    }

    private static GrantEntry describe(Event fact, List<Token> issued) {
        GrantEntry.Builder entry = GrantEntry.newBuilder().setGrant(fact.getGrant());
        for (Token token : issued) {
            entry.setReach(Retention.widest(entry.getReach(), Retention.reachOf(token)));
            if (token.getKind() == TokenKind.REFRESH_TOKEN) {
                entry.setNewestRefreshToken(token.getId()).setGeneration(token.getGeneration());
            }
        }
        return (History.isOrigin(fact) ? entry.setOrigin(History.abridged(fact)) : entry).build();
    }

    private void widen(Event fact, GrantEntry news) {
        widenRealm(fact, news.getReach());
        widenGrant(fact, tables.cts().get(Keys.grant(GrantId.of(fact.getGrant()))), news);
        denials.outlast(fact, news.getReach());
    }

    // A token this old that has no entry may have been revoked or spent, and even that forgotten.
    private boolean isForgotten(Token token) {
        boolean old = token.getExpiresAtMs() == Retention.NEVER
                ? token.getIssuedAtMs() + Retention.HORIZON_MS
                        < tokens.sweepTime().getFurthestMs()
                : !tokens.remembersDenialsFor(token.getExpiresAtMs());
        return old && tokens.token(TokenId.of(token)) == null;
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
        table.put(key, before, Stored.newBuilder().setToken(entry).setKeepUntilMs(keepUntil(entry)));
        if (Uses.isSpentTwice(entry)) {
            suspect(TokenId.of(token));
        }
    }

    private void suspect(TokenId token) {
        byte[] key = Keys.suspicion(token);
        Stored before = tables.cts().get(key);
        long nowMs = tokens.sweepTime().getCurrentMs();
        Suspicion.Builder suspicion = Suspicion.newBuilder().setTokenId(token.bytes());
        tables.cts()
                .put(key, before, Stored.newBuilder().setSuspicion(suspicion).setKeepUntilMs(nowMs + SETTLING_MS));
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

    private void widenGrant(Event fact, Stored before, GrantEntry news) {
        byte[] key = Keys.grant(GrantId.of(fact.getGrant()));
        if (!before.hasGrant()) {
            Keys.indexesOf(fact.getGrant()).forEach(tables.cts()::index);
        }
        GrantEntry.Builder entry = before.getGrant().toBuilder().setGrant(fact.getGrant());
        entry.setReach(Retention.widest(entry.getReach(), news.getReach()));
        if (!news.getNewestRefreshToken().isEmpty() && news.getGeneration() >= entry.getGeneration()) {
            entry.setNewestRefreshToken(news.getNewestRefreshToken()).setGeneration(news.getGeneration());
        }
        if (news.hasOrigin() && !entry.hasOrigin()) {
            entry.setOrigin(news.getOrigin());
        }
        Stored.Builder after = Stored.newBuilder().setGrant(entry).setKeepUntilMs(Retention.endOf(entry.getReach()));
        tables.cts().put(key, before, after);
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
        tables.cts().put(key, before, after);
    }
}
