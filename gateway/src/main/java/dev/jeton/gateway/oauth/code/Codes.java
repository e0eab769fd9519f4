package dev.jeton.gateway.oauth.code;

import dev.jeton.gateway.browser.login.Logins;
import dev.jeton.gateway.http.Request;
import dev.jeton.gateway.oauth.hybrid.FrontChannelTokens;
import dev.jeton.gateway.realm.Client;
import dev.jeton.gateway.realm.ResponseType;
import dev.jeton.gateway.token.format.MintedToken;
import dev.jeton.gateway.token.format.Minter;
import dev.jeton.gateway.token.format.SealedTerms;
import dev.jeton.gateway.token.format.Sealer;
import dev.jeton.gateway.token.log.TokenLog;
import dev.jeton.schemas.events.Grant;
import dev.jeton.schemas.events.Token;
import dev.jeton.schemas.events.TokenKind;
import dev.jeton.schemas.internal.AuthorizationRequest;
import dev.jeton.schemas.internal.Sealed;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** Issues authorization codes. They are references with either storage, since each use needs the log anyway. */
public final class Codes {
    private final Logins logins;
    private final Minter minter;
    private final Sealer sealer;
    private final TokenLog tokenLog;
    private final FrontChannelTokens frontChannel;

    public Codes(Logins logins, Minter minter, Sealer sealer, TokenLog tokenLog, FrontChannelTokens frontChannel) {
        this.frontChannel = frontChannel;
        this.logins = logins;
        this.minter = minter;
        this.sealer = sealer;
        this.tokenLog = tokenLog;
    }

    /** Completes with the parameters of the authorization response, once what they hold is durable. */
    CompletableFuture<Map<String, String>> issue(
            AuthorizationRequest asked, Client client, Grant login, Request request) {
        Grant grant = new SealedTerms(sealer)
                .addTo(logins.grantUnder(login, minter.newRoute(), client, request), asked.getTerms(), request.realm());
        Optional<MintedToken> code =
                ResponseType.of(asked).code() ? Optional.of(codeFor(asked, client, grant, request)) : Optional.empty();
        return frontChannel.beside(code, grant, asked, client, request).thenCompose(made -> {
            List<Token> tokens = new ArrayList<>(made.tokens());
            if (client.browser().backchannelLogoutUri().isPresent()) {
                tokens.add(appSession(grant, request));
            }
            return tokenLog.issue(grant, tokens, request).thenApply(durable -> made.parameters());
        });
    }

    // An app's session outlasts its tokens. This keeps the grant on record, so that a logout still finds the app.
    private Token appSession(Grant grant, Request request) {
        Duration lifetime = request.realm().signIn().lifetimes().login();
        return minter.reference(grant, Minter.stored(TokenKind.APP_SESSION, request.nowMs(), lifetime))
                .token();
    }

    private MintedToken codeFor(AuthorizationRequest asked, Client client, Grant grant, Request request) {
        Sealed.Builder checked = Sealed.newBuilder()
                .setAuthorization(asked.toBuilder().clearState().clearTerms());
        return minter.reference(
                grant,
                Minter.stored(
                                TokenKind.AUTHORIZATION_CODE,
                                request.nowMs(),
                                client.protection().profile().codeLifetimeIn(request.realm()))
                        .addAllScopes(asked.getScopesList())
                        .addAllAudiences(asked.getResourcesList())
                        .setDpopKey(asked.getDpopKey())
                        .setSealed(sealer.sealForStore(Sealer.Purpose.CODE, request.realm(), checked)));
    }
}
