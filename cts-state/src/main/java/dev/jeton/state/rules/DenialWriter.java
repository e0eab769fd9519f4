package dev.jeton.state.rules;

import dev.jeton.schemas.events.CutOff;
import dev.jeton.schemas.events.Event;
import dev.jeton.schemas.events.GrantRevoked;
import dev.jeton.schemas.events.Storage;
import dev.jeton.schemas.events.Token;
import dev.jeton.schemas.events.TokenRevoked;
import dev.jeton.schemas.internal.Denial;
import dev.jeton.schemas.internal.GrantEntry;
import dev.jeton.schemas.internal.Reach;
import dev.jeton.schemas.internal.Stored;
import dev.jeton.state.id.GrantId;
import dev.jeton.state.id.TokenId;
import dev.jeton.state.store.Keys;
import dev.jeton.state.store.Retention;
import dev.jeton.state.store.Stores;
import dev.jeton.state.store.Table;
import dev.jeton.state.store.TokenView;
import java.util.List;

/**
 * Applies the facts that revoke. A denial is only ever widened, and is kept until the last token that it covers has
 * expired, whichever of the two arrived first.
 */
final class DenialWriter {
    private final Stores<Table> tables;
    private final TokenView tokens;

    DenialWriter(Stores<Table> tables, TokenView tokens) {
        this.tables = tables;
        this.tokens = tokens;
    }

    void revokeToken(Event fact, TokenRevoked revoked) {
        Token token = revoked.getToken();
        Denial.Builder denial = denialIn(fact);
        if (token.getStorage() == Storage.CLIENT_SIDE) {
            denial.setTokenId(token.getId());
        }
        deny(Keys.token(TokenId.of(token)), denial, token.getExpiresAtMs() + Retention.MARGIN_MS);
        if (revoked.getRefreshEndedUntilMs() > 0) {
            endRefresh(
                    fact,
                    Keys.refreshEnded(GrantId.of(fact.getGrant())),
                    denialIn(fact),
                    revoked.getRefreshEndedUntilMs());
        }
    }

    void revokeGrant(Event fact, GrantRevoked revoked) {
        GrantId grant = GrantId.of(fact.getGrant());
        // A login has no client, and no token that an API would see.
        Denial.Builder denial = fact.getGrant().getClientId().isEmpty()
                ? denialIn(fact)
                : denialIn(fact).setGrantId(grant.bytes());
        endRefresh(fact, Keys.grant(grant), denial, revoked.getKeepUntilMs());
    }

    void cutOff(Event fact, CutOff cutOff) {
        Denial.Builder denial = Denial.newBuilder()
                .setRealm(cutOff.getRealm())
                .setCutOff(cutOff)
                .setFact(fact);
        deny(Keys.cutOff(cutOff), denial, toOutlast(fact, tokens.reachOf(cutOff.getRealm())));
    }

    void restore(Event occasion, byte[] key, Stored entry) {
        Denial denial = entry.getDenial();
        long keepUntilMs = denial.hasCutOff()
                ? Math.max(entry.getKeepUntilMs(), toOutlast(occasion, tokens.reachOf(denial.getRealm())))
                : entry.getKeepUntilMs();
        deny(key, denial.toBuilder(), keepUntilMs);
    }

    /** Records that the denials of tokens that expire up to this time may be gone. */
    void forgetUntil(long timeMs) {
        Stored before = tables.denylist().get(Keys.forgotten());
        if (timeMs > before.getForgottenUntilMs()) {
            tables.denylist()
                    .put(
                            Keys.forgotten(),
                            before,
                            Stored.newBuilder().setForgottenUntilMs(timeMs).setKeepUntilMs(Retention.NEVER));
        }
    }

    /** Keeps the denials that already cover this fact's grant until its new tokens have expired too. */
    void outlast(Event fact, Reach reach) {
        GrantId grant = GrantId.of(fact.getGrant());
        for (byte[] key : List.of(Keys.grant(grant), Keys.refreshEnded(grant))) {
            if (tokens.isDenied(key)) {
                deny(key, denialIn(fact), toOutlast(fact, reach));
            }
        }
        outlastByCutOffs(fact, reach);
    }

    void outlastByCutOffs(Event fact, Reach reach) {
        for (byte[] key : Keys.cutOffsOver(fact.getGrant())) {
            if (TokenView.covers(tables.denylist().get(key), GrantId.of(fact.getGrant()))) {
                deny(key, denialIn(fact), toOutlast(fact, reach));
            }
        }
    }

    private void endRefresh(Event fact, byte[] key, Denial.Builder denial, long keepUntilMs) {
        GrantEntry entry = tokens.grant(GrantId.of(fact.getGrant()));
        deny(key, denial, entry == null ? keepUntilMs : Math.max(keepUntilMs, toOutlast(fact, entry.getReach())));
        if (entry != null && !entry.getNewestRefreshToken().isEmpty()) {
            tables.allowlist().delete(Keys.token(new TokenId(entry.getNewestRefreshToken())));
        }
    }

    private long toOutlast(Event fact, Reach reach) {
        // Counted from now, not from a late fact's own time: the next review must come first.
        return Retention.toOutlast(
                reach,
                Math.max(
                        fact.getTimeMs(),
                        reach.getEndless() ? tokens.sweepTime().getFurthestMs() : 0));
    }

    private static Denial.Builder denialIn(Event fact) {
        return Denial.newBuilder()
                .setRealm(fact.getGrant().getRealm())
                .setSlot(GrantId.of(fact.getGrant()).route().slot());
    }

    private void deny(byte[] key, Denial.Builder denial, long keepUntilMs) {
        Stored before = tables.denylist().get(key);
        // Only a later cut-off replaces what an entry says. Anything else can only have it kept longer.
        boolean stands = before.hasDenial()
                && before.getDenial().getCutOff().getUntilMs()
                        >= denial.getCutOff().getUntilMs();
        Stored.Builder after = Stored.newBuilder()
                .setDenial(stands ? before.getDenial() : denial.build())
                .setKeepUntilMs(Math.max(keepUntilMs, before.getKeepUntilMs()));
        tables.denylist().put(key, before, after);
    }
}
