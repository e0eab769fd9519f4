package dev.jeton.state.rules;

import static dev.jeton.state.store.StoreName.DENYLIST;

import dev.jeton.schemas.events.Event;
import dev.jeton.schemas.events.Grant;
import dev.jeton.schemas.events.GrantRevoked;
import dev.jeton.schemas.events.Storage;
import dev.jeton.schemas.events.Token;
import dev.jeton.schemas.events.TokenKind;
import dev.jeton.schemas.events.TokenRevoked;
import dev.jeton.schemas.internal.LogRecord;
import dev.jeton.schemas.internal.Reach;
import dev.jeton.schemas.internal.Status;
import dev.jeton.schemas.internal.Stored;
import dev.jeton.state.id.GrantId;
import dev.jeton.state.id.TokenId;
import dev.jeton.state.store.Keys;
import dev.jeton.state.store.Origins;
import dev.jeton.state.store.Retention;
import dev.jeton.state.store.TokenView;

/** Decides what a revocation ends. It is never refused, and a repeat yields no fact. */
public final class Revocation {
    private Revocation() {}

    public static Decision decideToken(LogRecord command, TokenView view) {
        Token token = command.getRevokeToken();
        // RFC 7009 2.1: a refresh token takes its grant's access tokens with it.
        if (token.getKind() != TokenKind.ACCESS_TOKEN) {
            return decideGrant(command, view);
        }
        Grant grant = command.getGrant();
        if (view.denial(grant, TokenId.of(token), token.getKind()) != Status.OK) {
            return Decision.accept();
        }
        TokenRevoked.Builder revoked = TokenRevoked.newBuilder().setToken(token);
        if (token.getStorage() == Storage.CLIENT_SIDE && mayRefresh(grant, view)) {
            revoked.setRefreshEndedUntilMs(Retention.keepDenialUntil(view.maxExpiryOf(grant), command.getTimeMs()));
        }
        return Decision.accept(Decision.factOf(command).setTokenRevoked(revoked).build());
    }

    public static Decision decideGrant(LogRecord command, TokenView view) {
        return view.isDenied(Keys.grant(GrantId.of(command.getGrant())))
                ? Decision.accept()
                : Decision.accept(ofGrant(command, view).build());
    }

    public static Decision decideCutOff(LogRecord command, TokenView view) {
        Stored stored = view.entry(DENYLIST, Keys.cutOff(command.getCutOff()));
        return stored.hasDenial() && stored.getDenial().getFact().getId().equals(command.getRequestId())
                ? Decision.accept()
                : Decision.accept(
                        Decision.factOf(command).setCutOff(command.getCutOff()).build());
    }

    /** Starts the fact that revokes the command's grant, for as long as any known token of it lives. */
    static Event.Builder ofGrant(LogRecord command, TokenView view) {
        Reach expiry =
                Retention.later(view.maxExpiryOf(command.getGrant()), Retention.expiryOf(command.getRevokeToken()));
        long keepUntil = Retention.keepDenialUntil(expiry, command.getTimeMs());
        return Decision.factOf(command)
                .setGrantRevoked(GrantRevoked.newBuilder().setKeepUntilMs(keepUntil));
    }

    // Whether the grant may have a refresh token. If none is known here, one may still be on its way from another
    // region.
    private static boolean mayRefresh(Grant grant, TokenView view) {
        return view.grant(GrantId.of(grant))
                .map(entry -> !entry.getNewestRefreshToken().isEmpty()
                        || Origins.soleAccessTokenOf(entry.getOrigin()).isEmpty())
                .orElse(true);
    }
}
