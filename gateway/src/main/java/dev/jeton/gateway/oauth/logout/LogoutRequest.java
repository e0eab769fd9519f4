package dev.jeton.gateway.oauth.logout;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.jeton.gateway.http.Request;
import dev.jeton.gateway.realm.Client;
import dev.jeton.gateway.token.identity.IdTokens;
import dev.jeton.http.ErrorCode;
import dev.jeton.http.Parameters;
import dev.jeton.schemas.events.Grant;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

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
            return destinationOf(parameters, parameters.optional("client_id"), request)
                    .thenApply(afterwards -> new LogoutRequest(Optional.empty(), false, afterwards));
        }
        return idTokens.read(text.get(), request).thenCompose(read -> {
            Grant grant = read.orElseThrow(() -> ErrorCode.INVALID_REQUEST.because(
                            "id_token_hint", "The id_token_hint is not one of this realm's ID tokens."))
                    .grant();
            if (!parameters.optional("client_id").orElse(grant.getClientId()).equals(grant.getClientId())) {
                throw ErrorCode.INVALID_REQUEST.because("wrong_client", "The id_token_hint is another client's.");
            }
            return destinationOf(parameters, Optional.of(grant.getClientId()), request)
                    .thenApply(afterwards ->
                            new LogoutRequest(loginOf(grant), isFromPageOf(grant.getClientId(), request), afterwards));
        });
    }

    private static boolean isFromPageOf(String clientId, Request request) {
        Client client = request.realm().knownClient(clientId).orElse(null);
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

    private static CompletableFuture<AfterLogout> destinationOf(
            Parameters parameters, Optional<String> clientId, Request request) {
        Optional<String> given = parameters.optional("post_logout_redirect_uri");
        if (given.isEmpty()) {
            return completedFuture(new AfterLogout.Stay());
        }
        if (clientId.isEmpty()) {
            // RP-Initiated Logout 3 allows no redirect that no client vouches for. The user still wants to sign out.
            return completedFuture(request.realm().fileClients().values().stream()
                    .flatMap(client -> registered(given.get(), client, parameters).stream())
                    .findFirst()
                    .<AfterLogout>map(AfterLogout.OfferLink::new)
                    .orElseGet(AfterLogout.Stay::new));
        }
        return request.realm().findClient(clientId.get(), request.deadline()).thenApply(found -> {
            String url = found.flatMap(client -> registered(given.get(), client, parameters))
                    .orElseThrow(() -> ErrorCode.INVALID_REQUEST.because(
                            "logout_redirect_uri",
                            "This post_logout_redirect_uri is not registered for the client: " + given.get()));
            // Nobody need be signed in here, so a redirect to a stranger would be an open one.
            return found.orElseThrow().isStranger() ? new AfterLogout.OfferLink(url) : new AfterLogout.Redirect(url);
        });
    }

    private static Optional<String> registered(String given, Client client, Parameters parameters) {
        Map<String, String> state =
                parameters.optional("state").map(text -> Map.of("state", text)).orElse(Map.of());
        return client.browser().postLogoutRedirectUris().resolve(given).map(uri -> Parameters.addTo(uri, state));
    }
}
