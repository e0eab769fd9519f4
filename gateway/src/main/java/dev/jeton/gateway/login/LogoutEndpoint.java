package dev.jeton.gateway.login;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.jeton.gateway.http.Endpoint;
import dev.jeton.gateway.http.ErrorCode;
import dev.jeton.gateway.http.Parameters;
import dev.jeton.gateway.http.Request;
import dev.jeton.gateway.http.Response;
import dev.jeton.gateway.oidc.IdTokens;
import dev.jeton.gateway.page.Pages;
import dev.jeton.gateway.realm.Client;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.schemas.events.Grant;
import dev.jeton.schemas.internal.Flow;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** {@code connect/endSession} (OpenID Connect RP-Initiated Logout). It revokes the login, not just its cookie. */
public final class LogoutEndpoint implements Endpoint {
    public static final String ROUTE = "connect/endSession";

    private final IdTokens idTokens;
    private final Logins logins;
    private final Flows flows;

    public LogoutEndpoint(IdTokens idTokens, Logins logins, Flows flows) {
        this.idTokens = idTokens;
        this.logins = logins;
        this.flows = flows;
    }

    @Override
    public CompletableFuture<Response> handle(Request request) {
        Parameters parameters = request.http().parameters().withoutRepeats();
        return hintOf(parameters, request).thenCompose(hint -> {
            Flow.Builder purpose = Flow.newBuilder().setLogoutRedirect(redirectOf(parameters, hint, request.realm()));
            // The hint shows that the login's own client asks, whichever browser or server the request comes from.
            return hint.filter(grant -> !grant.getLoginId().isEmpty())
                    .map(grant -> logins.end(
                            Grant.newBuilder()
                                    .setId(grant.getLoginId())
                                    .setRealm(grant.getRealm())
                                    .setUser(grant.getUser())
                                    .build(),
                            request))
                    .orElse(completedFuture(null))
                    .thenCompose(ended -> request.http().isPost()
                            ? Flows.postedAsGet(ROUTE, this).handle(request)
                            : Flows.begin(request, purpose, flow -> resume(flow, request)));
        });
    }

    /** Any login that is left was not named by a hint, so the user is asked. */
    public CompletableFuture<Response> resume(Flow flow, Request request) {
        return logins.current(request).thenCompose(login -> {
            if (login.isEmpty()) {
                return completedFuture(done(flow, request));
            }
            if (Flows.decision(flow, login.get(), request).orElse(false)) {
                return logins.end(login.get(), request).thenApply(ended -> done(flow, request));
            }
            return completedFuture(Pages.render(
                    request,
                    200,
                    "logout",
                    "Sign out?",
                    Map.of(
                            "form",
                            flows.question(flow, login.get(), request),
                            "user",
                            login.get().getUser())));
        });
    }

    private static Response done(Flow flow, Request request) {
        return Logins.signedOut(
                flow.getLogoutRedirect().isEmpty()
                        ? Pages.message(request, "You are signed out", "You can close this page.")
                        : Response.redirect(flow.getLogoutRedirect(), Map.of()),
                request);
    }

    private CompletableFuture<Optional<Grant>> hintOf(Parameters parameters, Request request) {
        return parameters
                .optional("id_token_hint")
                .map(text -> idTokens.read(text, request)
                        .thenApply(read -> Optional.of(read.orElseThrow(() -> ErrorCode.INVALID_REQUEST.because(
                                        "id_token_hint", "The id_token_hint is not one of this realm's ID tokens."))
                                .grant())))
                .orElse(completedFuture(Optional.empty()));
    }

    private static String redirectOf(Parameters parameters, Optional<Grant> hint, Realm realm) {
        String clientId = parameters
                .optional("client_id")
                .or(() -> hint.map(Grant::getClientId))
                .orElse("");
        if (hint.isPresent() && !hint.get().getClientId().equals(clientId)) {
            throw ErrorCode.INVALID_REQUEST.because("wrong_client", "The id_token_hint is another client's.");
        }
        String uri = parameters.orEmpty("post_logout_redirect_uri");
        Client client = realm.clients().get(clientId);
        if (!uri.isEmpty() && (client == null || !client.browser().allowsLogoutRedirectTo(uri))) {
            throw ErrorCode.INVALID_REQUEST.because(
                    "logout_redirect_uri",
                    "The post_logout_redirect_uri is not registered for the client, or no client is named.");
        }
        return uri.isEmpty()
                ? ""
                : Parameters.addTo(
                        uri,
                        parameters
                                .optional("state")
                                .map(state -> Map.of("state", state))
                                .orElse(Map.of()));
    }
}
