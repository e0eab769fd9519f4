package dev.jeton.gateway.grant;

import dev.jeton.gateway.client.ClientRequest;
import dev.jeton.gateway.log.Commands;
import dev.jeton.gateway.realm.GrantType;
import dev.jeton.gateway.token.Access;
import dev.jeton.gateway.token.Issuance;
import dev.jeton.gateway.token.Minter;
import dev.jeton.schemas.events.Grant;
import dev.jeton.schemas.events.Issued;
import dev.jeton.schemas.internal.LogRecord;
import dev.jeton.state.query.Deadline;
import dev.jeton.state.query.TokenService;
import java.util.concurrent.CompletableFuture;

/** Issues tokens that need no decision, and so wait for the log but not for a processor. */
public final class Issuer {
    private final Minter minter;
    private final Commands commands;
    private final TokenService service;

    public Issuer(Minter minter, Commands commands, TokenService service) {
        this.minter = minter;
        this.commands = commands;
        this.service = service;
    }

    /** Starts a grant. Only a user's gets a refresh token (RFC 6749 4.4.3). */
    public CompletableFuture<TokenResponse> startGrant(
            ClientRequest request, GrantType type, String user, Access access) {
        Grant grant = minter.newGrant(request.realm(), request.client(), user, request.nowMs());
        Issuance issuance = new Issuance(request.realm(), request.client(), grant, type, request.nowMs());
        boolean refreshable = !user.isEmpty() && request.client().may(GrantType.REFRESH_TOKEN);
        TokenResponse tokens = new TokenResponse(
                minter.accessToken(issuance, access), refreshable ? minter.refreshToken(issuance, access) : null);
        return record(issuance, tokens, request.request().deadline());
    }

    public CompletableFuture<TokenResponse> record(Issuance issuance, TokenResponse tokens, Deadline deadline) {
        Issued.Builder issued = Issued.newBuilder();
        tokens.tokens().forEach(minted -> issued.addTokens(minted.token()));
        LogRecord record = commands.about(issuance.grant(), issuance.nowMs())
                .setIssue(issued)
                .build();
        return service.append(issuance.route(), record, deadline).thenApply(durable -> tokens);
    }
}
