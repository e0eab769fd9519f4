package dev.jeton.state.rules;

import dev.jeton.schemas.events.CutOff;
import dev.jeton.schemas.events.Event;
import dev.jeton.schemas.events.GrantRevoked;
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
        deny(fact, Keys.token(TokenId.of(token)), 0, token.getExpiresAtMs() + Retention.MARGIN_MS);
        if (revoked.getRefreshEndedUntilMs() > 0) {
            endRefresh(fact, Keys.refreshEnded(GrantId.of(fact.getGrant())), revoked.getRefreshEndedUntilMs());
        }
    }

    void revokeGrant(Event fact, GrantRevoked revoked) {
        endRefresh(fact, Keys.grant(GrantId.of(fact.getGrant())), revoked.getKeepUntilMs());
    }

    void cutOff(Event fact, CutOff cutOff) {
        deny(fact, Keys.cutOff(cutOff), cutOff.getUntilMs(), toOutlast(fact, tokens.reachOf(cutOff.getRealm())));
    }

    /** Keeps the denials that already cover this fact's grant until its new tokens have expired too. */
    void outlast(Event fact, Reach reach) {
        GrantId grant = GrantId.of(fact.getGrant());
        for (byte[] key : List.of(Keys.grant(grant), Keys.refreshEnded(grant))) {
            if (tokens.isDenied(key)) {
                deny(fact, key, 0, toOutlast(fact, reach));
            }
        }
        for (byte[] key : Keys.cutOffsOver(fact.getGrant())) {
            if (TokenView.covers(tables.denylist().get(key), grant)) {
                deny(fact, key, 0, toOutlast(fact, reach));
            }
        }
    }

    private void endRefresh(Event fact, byte[] key, long keepUntilMs) {
        GrantEntry entry = tokens.grant(GrantId.of(fact.getGrant()));
        deny(fact, key, 0, entry == null ? keepUntilMs : Math.max(keepUntilMs, toOutlast(fact, entry.getReach())));
        if (entry != null && !entry.getNewestRefreshToken().isEmpty()) {
            tables.allowlist().delete(Keys.token(new TokenId(entry.getNewestRefreshToken())));
        }
    }

    private long toOutlast(Event fact, Reach reach) {
        // Counted from now, not from a late fact's own time: the next review must come first.
        return Retention.toOutlast(reach, Math.max(fact.getTimeMs(), reach.getEndless() ? tokens.clockMs() : 0));
    }

    private void deny(Event fact, byte[] key, long cutOffMs, long keepUntilMs) {
        Stored before = tables.denylist().get(key);
        Stored.Builder after = Stored.newBuilder()
                .setDenial(Denial.newBuilder()
                        .setCutOffMs(Math.max(cutOffMs, before.getDenial().getCutOffMs())))
                .setKeepUntilMs(Math.max(keepUntilMs, before.getKeepUntilMs()));
        tables.denylist().put(key, before, after, fact.getTimeMs());
    }
}
