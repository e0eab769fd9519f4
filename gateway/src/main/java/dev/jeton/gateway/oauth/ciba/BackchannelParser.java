package dev.jeton.gateway.oauth.ciba;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.jeton.gateway.authentication.client.Assertions;
import dev.jeton.gateway.authentication.client.ClientRequest;
import dev.jeton.gateway.http.outbound.ForeignJwt;
import dev.jeton.gateway.oauth.requestobject.RequestObjects;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.realm.TypedText;
import dev.jeton.gateway.realm.claims.Identity;
import dev.jeton.gateway.realm.directory.Directories;
import dev.jeton.gateway.token.identity.IdTokens;
import dev.jeton.gateway.token.identity.Users;
import dev.jeton.gateway.token.log.ReplayGuard;
import dev.jeton.http.ErrorCode;
import dev.jeton.http.Parameters;
import dev.jeton.http.Refusal;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Pattern;

/** Checks the parameters of a backchannel request (CIBA 7.1 and 7.2). Thread-safe. */
public record BackchannelParser(
        RequestObjects requestObjects, ReplayGuard replayGuard, IdTokens idTokens, Directories directories) {
    private static final int MAX_BINDING_MESSAGE = 100;
    private static final int MAX_NAME = 255;

    // RFC 6750 2.1.
    private static final Pattern BEARER_TOKEN = Pattern.compile("[\\w.~+/-]++=*+");
    private static final int MAX_NOTIFICATION_TOKEN = 1_024;

    /** Those of the form, or of the signed request in it, which is then spent (CIBA 7.1.1). */
    CompletableFuture<Parameters> parametersOf(ClientRequest request) {
        Optional<String> signed = request.form().optional("request");
        if (signed.isEmpty()) {
            if (request.client().protection().requireSignedRequests()) {
                throw invalid("request_unsigned", "This client must sign its request.");
            }
            return completedFuture(request.form());
        }
        return Refusal.mapping(
                () -> requestObjects
                        .verify(signed.get(), request.client(), request.request())
                        .thenCompose(object -> spend(object, request)),
                refusal -> refusal.code().status() < 500 ? invalid(refusal.reason(), refusal.description()) : refusal);
    }

    private CompletableFuture<Parameters> spend(ForeignJwt object, ClientRequest request) {
        if (object.text("jti").isEmpty()
                || object.timeMs("iat") == 0
                || object.timeMs("nbf") == 0
                || !Assertions.isShortLivedAndCurrent(object, request.nowMs())) {
            throw invalid("request_object_time", "The signed request needs jti, iat, nbf, and an exp within a day.");
        }
        return replayGuard
                .spend(
                        List.of("backchannel", request.client().id(), object.text("jti")),
                        object.timeMs("exp") + ForeignJwt.SKEW_MS,
                        request.request())
                .thenApply(first -> {
                    if (!first) {
                        throw invalid("request_object_replayed", "The signed request has been used.");
                    }
                    return RequestObjects.parametersOf(object);
                });
    }

    /** The user whom the request's one hint names. Of an upstream provider's user, only the name is known. */
    CompletableFuture<Identity> userIn(Parameters parameters, ClientRequest request) {
        if (parameters.optional("login_hint_token").isPresent()
                || parameters.optional("login_hint").isPresent()
                        == parameters.optional("id_token_hint").isPresent()) {
            throw invalid("backchannel_hint", "The request needs exactly one of login_hint and id_token_hint.");
        }
        Realm realm = request.realm();
        return nameIn(parameters, request)
                .thenCompose(name -> realm.signIn().upstreamOf(name).isPresent()
                        ? completedFuture(Optional.of(Identity.upstream(name, Map.of())))
                        : Users.named(
                                name,
                                realm,
                                directories,
                                request.nowMs(),
                                request.request().deadline()))
                .thenApply(found -> found.orElseThrow(BackchannelParser::unknownUser));
    }

    private CompletableFuture<String> nameIn(Parameters parameters, ClientRequest request) {
        Optional<String> hint = parameters.optional("login_hint");
        if (hint.isPresent()) {
            return completedFuture(hint.filter(name -> name.length() <= MAX_NAME && TypedText.isVisible(name))
                    .orElseThrow(BackchannelParser::unknownUser));
        }
        return idTokens.read(parameters.required("id_token_hint"), request.request())
                .thenApply(read -> read.map(IdTokens.IdToken::grant)
                        .filter(grant ->
                                grant.getClientId().equals(request.client().id()))
                        .orElseThrow(() ->
                                invalid("id_token_hint", "The id_token_hint is not one of this client's ID tokens."))
                        .getUser());
    }

    static String bindingMessageIn(Parameters parameters) {
        String message = parameters.orEmpty("binding_message");
        if (message.length() > MAX_BINDING_MESSAGE || !TypedText.isVisible(message)) {
            throw ErrorCode.INVALID_BINDING_MESSAGE.because(
                    "binding_message",
                    "The binding_message may have " + MAX_BINDING_MESSAGE + " characters, all visible.");
        }
        return message;
    }

    static String notificationTokenIn(Parameters parameters) {
        String token = parameters.required("client_notification_token");
        if (token.length() > MAX_NOTIFICATION_TOKEN
                || !BEARER_TOKEN.matcher(token).matches()) {
            throw invalid(
                    "malformed_parameter",
                    "The client_notification_token must be a bearer token of at most " + MAX_NOTIFICATION_TOKEN
                            + " characters.");
        }
        return token;
    }

    static Duration lifetimeIn(Parameters parameters, Duration most) {
        return parameters
                .optional("requested_expiry")
                .map(seconds -> {
                    if (!seconds.matches("[1-9]\\d{0,9}")) {
                        throw invalid(
                                "malformed_parameter", "The requested_expiry must be a positive number of seconds.");
                    }
                    return Duration.ofSeconds(Math.min(Long.parseLong(seconds), most.toSeconds()));
                })
                .orElse(most);
    }

    private static Refusal unknownUser() {
        return ErrorCode.UNKNOWN_USER_ID.because("unknown_user", "The hint names no user.");
    }

    private static Refusal invalid(String reason, String description) {
        return ErrorCode.INVALID_REQUEST.because(reason, description);
    }
}
