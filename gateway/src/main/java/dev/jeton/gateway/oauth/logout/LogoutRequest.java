package dev.jeton.gateway.oauth.logout;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.jeton.gateway.http.Request;
import dev.jeton.gateway.realm.Client;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.token.identity.IdTokens;
import dev.jeton.http.ErrorCode;
import dev.jeton.http.Parameters;
import dev.jeton.schemas.events.Grant;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/**
 * A checked request to {@code connect/endSession}.
 *
 * @param hintedLogin the login that its {@code id_token_hint} was issued under
 * @param fromOwnPage whether a script of an origin that the hint's client lists has sent it
 */
record LogoutRequest(Optional<Grant> hintedLogin, boolean fromOwnPage, AfterLogout afterwards) {
    static CompletableFuture<LogoutRequest> read(Request request, IdTokens idTokens) {
        Parameters parameters = request.http().parameters().withoutRepeats();
        Optional<String> text = parameters.optional("id_token_hint");
        if (text.isEmpty()) {
            return completedFuture(new LogoutRequest(
                    Optional.empty(),
                    false,
                    destinationOf(parameters, parameters.optional("client_id"), request.realm())));
        }
        return idTokens.read(text.get(), request).thenApply(read -> {
            Grant grant = read.orElseThrow(() -> ErrorCode.INVALID_REQUEST.because(
                            "id_token_hint", "The id_token_hint is not one of this realm's ID tokens."))
                    .grant();
            if (!parameters.optional("client_id").orElse(grant.getClientId()).equals(grant.getClientId())) {
                throw ErrorCode.INVALID_REQUEST.because("wrong_client", "The id_token_hint is another client's.");
            }
            return new LogoutRequest(
                    loginOf(grant),
                    isFromPageOf(grant.getClientId(), request),
                    destinationOf(parameters, Optional.of(grant.getClientId()), request.realm()));
        });
    }

    private static boolean isFromPageOf(String clientId, Request request) {
        Client client = request.realm().clients().get(clientId);
        return client != null
                && request.http()
                        .header("Origin")
                        .filter(client.browser().allowedOrigins()::contains)
                        .isPresent();
    }

    /**
     * Whether this login may be ended without the user's confirmation: the hint names it, or the client's own script hints at the same user. A script could not show the question.
     */
    boolean mayEndWithoutAsking(Grant login) {
        return hintedLogin
                .filter(hinted -> hinted.getId().equals(login.getId())
                        || (fromOwnPage && hinted.getUser().equals(login.getUser())))
                .isPresent();
    }

    private static Optional<Grant> loginOf(Grant grant) {
        return grant.getLoginId().isEmpty()
                ? Optional.empty()
                : Optional.of(Grant.newBuilder()
                        .setId(grant.getLoginId())
                        .setRealm(grant.getRealm())
                        .setUser(grant.getUser())
                        .build());
    }

    private static AfterLogout destinationOf(Parameters parameters, Optional<String> clientId, Realm realm) {

        Optional<String> given = parameters.optional("post_logout_redirect_uri");
        if (given.isEmpty()) {
            return new AfterLogout.Stay();
        }
        Map<String, String> state =
                parameters.optional("state").map(text -> Map.of("state", text)).orElse(Map.of());
        Optional<String> target = clientId.map(
                        id -> Stream.ofNullable(realm.clients().get(id)))
                .orElseGet(() -> realm.clients().values().stream())
                .flatMap(client -> client.browser().postLogoutRedirectUris().resolve(given.get()).stream())
                .findFirst()
                .map(uri -> Parameters.addTo(uri, state));
        if (clientId.isEmpty()) {
            // RP-Initiated Logout 3 allows no redirect that no client vouches for. The user still wants to sign out.
            return target.<AfterLogout>map(AfterLogout.OfferLink::new).orElseGet(AfterLogout.Stay::new);
        }
        return new AfterLogout.Redirect(target.orElseThrow(() -> ErrorCode.INVALID_REQUEST.because(
                "logout_redirect_uri",
                "This post_logout_redirect_uri is not registered for the client: " + given.get())));
    }
}
