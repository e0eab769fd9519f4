package dev.jeton.gateway.oauth.device;

import dev.jeton.gateway.http.Request;
import dev.jeton.gateway.oauth.polling.PendingRequest;
import dev.jeton.gateway.oauth.polling.UserAnswers;
import dev.jeton.gateway.realm.Client;
import dev.jeton.gateway.token.TokenResolver;
import dev.jeton.gateway.token.format.References;
import dev.jeton.gateway.token.format.Sealer;
import dev.jeton.http.ErrorCode;
import dev.jeton.http.Refusal;
import dev.jeton.schemas.events.Grant;
import dev.jeton.schemas.internal.Flow;
import dev.jeton.state.id.Route;
import dev.jeton.state.id.TokenId;
import java.util.concurrent.CompletableFuture;

/** Finds a pending request by its user code, and takes the user's answer. */
public record DeviceRequests(References references, Sealer sealer, TokenResolver resolver, UserAnswers answers) {
    CompletableFuture<PendingRequest> find(UserCode code, boolean onlyUnanswered, Request request) {
        TokenId id = code.id(references, request.realm());
        return resolver.find(Route.of(id), id, request).thenCompose(found -> {
            // The look-up has just held the client against the registry.
            Client client =
                    request.realm().knownClient(found.grant().getClientId()).orElse(null);
            if (!found.isActive() || client == null) {
                throw unknownCode();
            }
            PendingRequest pending = new PendingRequest(
                    sealer.openFromStore(
                                    Sealer.Purpose.USER_CODE,
                                    request.realm(),
                                    found.token().getSealed())
                            .getDevice(),
                    client);
            return answers.isAnswered(pending, request).thenApply(answered -> {
                if (answered && onlyUnanswered) {
                    throw unknownCode();
                }
                return pending;
            });
        });
    }

    CompletableFuture<Void> answer(PendingRequest pending, boolean allowed, Flow flow, Grant login, Request request) {
        return answers.store(pending, allowed, flow, login, request).thenAccept(first -> {
            if (!first) {
                throw unknownCode();
            }
        });
    }

    private static Refusal unknownCode() {
        return ErrorCode.INVALID_REQUEST.because(
                "user_code", "That code is wrong, or has expired. Check it on your device.");
    }
}
