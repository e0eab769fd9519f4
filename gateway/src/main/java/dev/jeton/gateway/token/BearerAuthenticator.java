package dev.jeton.gateway.token;

import dev.jeton.gateway.http.ErrorCode;
import dev.jeton.gateway.http.Parameters;
import dev.jeton.gateway.http.Refusal;
import dev.jeton.gateway.http.Request;
import dev.jeton.schemas.events.TokenKind;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** Authenticates a request by its access token (RFC 6750). */
public final class BearerAuthenticator {
    private final TokenResolver tokens;

    public BearerAuthenticator(TokenResolver tokens) {
        this.tokens = tokens;
    }

    /** The token in {@code Authorization}, or in the parameter {@code access_token}. */
    public static String tokenOf(Request request, Parameters parameters) {
        Optional<String> inHeader = request.http().authorization("Bearer");
        Optional<String> inParameters = parameters.optional("access_token");
        if (inHeader.isPresent() && inParameters.isPresent()) {
            throw ErrorCode.INVALID_REQUEST.because("two_tokens", "Send the access token in one place only.");
        }
        // RFC 6750 3.1: the challenge to a request without credentials names no error.
        return inHeader.or(() -> inParameters)
                .orElseThrow(() -> ErrorCode.INVALID_TOKEN
                        .because("no_token", "The request has no access token.")
                        .withHeader("WWW-Authenticate", "Bearer"));
    }

    /** Completes only with an active access token of the request's realm. */
    public CompletableFuture<Presented> authenticate(String token, Request request) {
        return tokens.resolve(token, request).thenApply(presented -> {
            if (!presented.isActive()) {
                throw invalid(presented.reason());
            }
            if (!presented.isOf(request.realm())) {
                throw invalid("other_realm");
            }
            if (!presented.is(TokenKind.ACCESS_TOKEN)) {
                throw invalid("wrong_kind");
            }
            return presented;
        });
    }

    private static Refusal invalid(String reason) {
        return ErrorCode.INVALID_TOKEN
                .because(reason, "The access token is not valid.")
                .withHeader("WWW-Authenticate", "Bearer error=\"invalid_token\"");
    }
}
