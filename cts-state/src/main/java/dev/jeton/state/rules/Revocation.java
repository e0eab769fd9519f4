package dev.jeton.state.rules;

import dev.jeton.schemas.events.Event;
import dev.jeton.schemas.events.Grant;
import dev.jeton.schemas.events.GrantRevoked;
import dev.jeton.schemas.events.Storage;
import dev.jeton.schemas.events.Token;
import dev.jeton.schemas.events.TokenKind;
import dev.jeton.schemas.events.TokenRevoked;
import dev.jeton.schemas.internal.GrantEntry;
import dev.jeton.schemas.internal.LogRecord;
import dev.jeton.schemas.internal.Reach;
import dev.jeton.schemas.internal.Status;
import dev.jeton.schemas.internal.Stored;
import dev.jeton.state.id.GrantId;
import dev.jeton.state.id.TokenId;
import dev.jeton.state.store.Keys;
import dev.jeton.state.store.Retention;
import dev.jeton.state.store.TokenView;

/** Decides what a revocation ends. It is never refused, and a repeat yields no fact. */
final class Revocation {
    private Revocation() {}

    static Decision decideToken(LogRecord command, TokenView tokens) {
        Token token = command.getRevokeToken();
        // RFC 7009 2.1: a refresh token takes its grant's access tokens with it.
        if (token.getKind() != TokenKind.ACCESS_TOKEN) {
            return decideGrant(command, tokens);
        }
        Grant grant = command.getGrant();
        if (tokens.denial(grant, TokenId.of(token), token.getKind()) != Status.OK) {
            return Decision.accept();
        }
        TokenRevoked.Builder revoked = TokenRevoked.newBuilder().setToken(token);
        if (token.getStorage() == Storage.CLIENT_SIDE && mayRefresh(grant, tokens)) {
            revoked.setRefreshEndedUntilMs(Retention.toOutlast(tokens.reachOf(grant), command.getTimeMs()));
        }
        return Decision.accept(Decision.factOf(command).setTokenRevoked(revoked).build());
    }

    static Decision decideGrant(LogRecord command, TokenView tokens) {
        return tokens.isDenied(Keys.grant(GrantId.of(command.getGrant())))
                ? Decision.accept()
                : Decision.accept(ofGrant(command, tokens).build());
    }

    static Decision decideCutOff(LogRecord command, Stored standing) {
        return standing.hasDenial() && standing.getDenial().getFact().getId().equals(command.getRequestId())
                ? Decision.accept()
                : Decision.accept(
                        Decision.factOf(command).setCutOff(command.getCutOff()).build());
    }

    static Event.Builder ofGrant(LogRecord command, TokenView tokens) {
        Reach reach = Retention.widest(tokens.reachOf(command.getGrant()), Retention.reachOf(command.getRevokeToken()));
        long keepUntil = Retention.toOutlast(reach, command.getTimeMs());
        return Decision.factOf(command)
                .setGrantRevoked(GrantRevoked.newBuilder().setKeepUntilMs(keepUntil));
    }

    // The grant, or the redemption of its code, may be on its way from another region.
    private static boolean mayRefresh(Grant grant, TokenView tokens) {
        GrantEntry entry = tokens.grant(GrantId.of(grant));
        return entry == null
                || !entry.getNewestRefreshToken().isEmpty()
                || History.loneTokenOf(entry.getOrigin()).isEmpty();
    }
}
