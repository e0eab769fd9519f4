package dev.jeton.state.rules;

import dev.jeton.schemas.Format;
import dev.jeton.schemas.events.Event;
import dev.jeton.schemas.events.Token;
import dev.jeton.schemas.events.TokenKind;
import dev.jeton.schemas.internal.Entry;
import dev.jeton.schemas.internal.LogRecord;
import dev.jeton.schemas.internal.Stored;
import dev.jeton.state.id.GrantId;
import dev.jeton.state.id.TokenId;
import dev.jeton.state.store.EntryTransfer;
import dev.jeton.state.store.Retention;
import java.util.List;

/** Validates a log record before the rules see it, so that a damaged one is skipped whole and never half applied. */
public final class WellFormed {
    // Far beyond any real date, and far enough below the largest long to add retention periods to.
    private static final long MAX_TIME_MS = 1L << 47;

    private WellFormed() {}

    public static boolean check(LogRecord record) {
        boolean hasGrant = GrantId.isValid(record.getGrant().getId());
        return isTime(record.getTimeMs())
                && switch (record.getCommandCase()) {
                    case TICK -> true;
                    case ISSUE -> hasGrant && areTokens(record.getIssue().getTokensList());
                    case REDEEM ->
                        hasGrant
                                && record.getRedeem().getPresented().size() == TokenId.BYTES
                                && areTokens(record.getRedeem().getTokensList());
                    case WITHDRAW -> hasGrant && isToken(record.getWithdraw().getSpent());
                    case REVOKE_TOKEN -> hasGrant && isToken(record.getRevokeToken());
                    case REVOKE_GRANT -> hasGrant;
                    case CUT_OFF -> isTime(record.getCutOff().getUntilMs());
                    case MARK ->
                        record.getMark().getId().size() == TokenId.BYTES
                                && isTime(record.getMark().getKeepUntilMs());
                    case CLIENT_CHANGED -> record.getRequestId().size() == TokenId.BYTES;
                    case RAISE_STORE_FORMAT -> record.getRaiseStoreFormat() == Format.STORE_VERSION;
                    case MIRRORED -> check(record.getMirrored());
                    case RESTORE -> isRestorable(record.getRestore());
                    case COMMAND_NOT_SET -> false;
                };
    }

    private static boolean check(Event fact) {
        boolean hasGrant = GrantId.isValid(fact.getGrant().getId());
        return isTime(fact.getTimeMs())
                && switch (fact.getFactCase()) {
                    case ISSUED -> hasGrant && areTokens(fact.getIssued().getTokensList());
                    case REDEEMED ->
                        hasGrant
                                && isToken(fact.getRedeemed().getSpent())
                                && areTokens(fact.getRedeemed().getTokensList());
                    case USE_WITHDRAWN ->
                        hasGrant && isToken(fact.getUseWithdrawn().getSpent());
                    case TOKEN_REVOKED ->
                        hasGrant && isToken(fact.getTokenRevoked().getToken());
                    case GRANT_REVOKED ->
                        hasGrant && isTime(fact.getGrantRevoked().getKeepUntilMs());
                    case CUT_OFF -> isTime(fact.getCutOff().getUntilMs());
                    case HEARTBEAT, CLIENT_CHANGED -> !fact.getRegion().isEmpty();
                    case FACT_NOT_SET -> false;
                };
    }

    private static boolean isRestorable(Entry entry) {
        Stored value = entry.getValue();
        return EntryTransfer.isTransferable(entry)
                && value.getKeepUntilMs() > 0
                && (!value.hasToken()
                        || (GrantId.isValid(value.getToken().getGrant().getId())
                                && isToken(value.getToken().getToken())))
                && (!value.hasGrant()
                        || GrantId.isValid(value.getGrant().getGrant().getId()));
    }

    private static boolean areTokens(List<Token> tokens) {
        return tokens.stream().allMatch(WellFormed::isToken);
    }

    private static boolean isToken(Token token) {
        boolean endless = token.getKind() == TokenKind.REFRESH_TOKEN && token.getExpiresAtMs() == Retention.NEVER;
        return token.getId().size() == TokenId.BYTES && (endless || isTime(token.getExpiresAtMs()));
    }

    private static boolean isTime(long timeMs) {
        return timeMs > 0 && timeMs < MAX_TIME_MS;
    }
}
