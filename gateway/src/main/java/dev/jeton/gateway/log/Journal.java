package dev.jeton.gateway.log;

import dev.jeton.gateway.http.Request;
import dev.jeton.schemas.events.Cause;
import dev.jeton.schemas.events.Grant;
import dev.jeton.schemas.events.Issued;
import dev.jeton.schemas.events.Token;
import dev.jeton.schemas.internal.LogRecord;
import dev.jeton.schemas.internal.RevokeGrant;
import dev.jeton.schemas.internal.Verdict;
import dev.jeton.state.id.GrantId;
import dev.jeton.state.query.TokenService;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** Writes the commands that need no follow-up. */
public final class Journal {
    private final Commands commands;
    private final TokenService service;

    public Journal(Commands commands, TokenService service) {
        this.commands = commands;
        this.service = service;
    }

    /** Waits for the log, but not for a processor. */
    public CompletableFuture<Void> issue(Grant grant, List<Token> tokens, Request request) {
        return service.append(GrantId.of(grant).route(), issuing(grant, tokens, request), request.deadline());
    }

    /** For a token that takes the place of one with the same id, where a look-up would not wait for it. */
    public CompletableFuture<Verdict> replace(Grant grant, Token token, Request request) {
        return submit(issuing(grant, List.of(token), request).toBuilder(), request);
    }

    public CompletableFuture<Verdict> revoke(Grant grant, Token token, Request request) {
        return submit(commands.about(grant, request.nowMs()).setRevokeToken(token), request);
    }

    public CompletableFuture<Verdict> revoke(Grant grant, Cause cause, String actor, Request request) {
        return submit(
                commands.about(grant, request.nowMs())
                        .setCause(cause)
                        .setActor(actor)
                        .setRevokeGrant(RevokeGrant.getDefaultInstance()),
                request);
    }

    private LogRecord issuing(Grant grant, List<Token> tokens, Request request) {
        return commands.about(grant, request.nowMs())
                .setIssue(Issued.newBuilder().addAllTokens(tokens))
                .build();
    }

    private CompletableFuture<Verdict> submit(LogRecord.Builder command, Request request) {
        return service.submit(GrantId.of(command.getGrant()).route(), command.build(), request.deadline());
    }
}
