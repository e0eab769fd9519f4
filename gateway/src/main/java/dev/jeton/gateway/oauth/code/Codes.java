package dev.jeton.gateway.oauth.code;

import dev.jeton.gateway.browser.login.Logins;
import dev.jeton.gateway.http.Request;
import dev.jeton.gateway.realm.Client;
import dev.jeton.gateway.token.format.MintedToken;
import dev.jeton.gateway.token.format.Minter;
import dev.jeton.gateway.token.format.SealedTerms;
import dev.jeton.gateway.token.format.Sealer;
import dev.jeton.gateway.token.log.TokenLog;
import dev.jeton.schemas.events.Grant;
import dev.jeton.schemas.events.TokenKind;
import dev.jeton.schemas.internal.AuthorizationRequest;
import dev.jeton.schemas.internal.Sealed;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** Issues authorization codes. They are references with either storage, since each use needs the log anyway. */
public final class Codes {
    private final Logins logins;
    private final Minter minter;
    private final Sealer sealer;
    private final TokenLog tokenLog;

    public Codes(Logins logins, Minter minter, Sealer sealer, TokenLog tokenLog) {
        this.logins = logins;
        this.minter = minter;
        this.sealer = sealer;
        this.tokenLog = tokenLog;
    }

    CompletableFuture<String> issue(AuthorizationRequest asked, Client client, Grant login, Request request) {
        Grant grant = new SealedTerms(sealer)
                .addTo(logins.grantUnder(login, minter.newRoute(), client, request), asked.getTerms(), request.realm());
        Sealed.Builder terms = Sealed.newBuilder()
                .setAuthorization(asked.toBuilder().clearState().clearTerms());
        MintedToken code = minter.reference(
                grant,
                Minter.stored(
                                TokenKind.AUTHORIZATION_CODE,
                                request.nowMs(),
                                client.protection().profile().codeLifetimeIn(request.realm()))
                        .addAllScopes(asked.getScopesList())
                        .addAllAudiences(asked.getResourcesList())
                        .setDpopKey(asked.getDpopKey())
                        .setSealed(sealer.sealForStore(Sealer.Purpose.CODE, request.realm(), terms)));
        return tokenLog.issue(grant, List.of(code.token()), request).thenApply(durable -> code.text());
    }
}
