package dev.jeton.gateway.oauth.logout;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.jeton.gateway.browser.flow.Flows;
import dev.jeton.gateway.browser.flow.PageRoutes;
import dev.jeton.gateway.browser.login.Logins;
import dev.jeton.gateway.browser.page.Pages;
import dev.jeton.gateway.http.Endpoint;
import dev.jeton.gateway.http.Request;
import dev.jeton.gateway.token.identity.IdTokens;
import dev.jeton.http.RawRequest;
import dev.jeton.http.Response;
import dev.jeton.schemas.events.Grant;
import dev.jeton.schemas.internal.Flow;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** {@code connect/endSession} (OpenID Connect RP-Initiated Logout). It revokes the login, not just its cookie. */
public final class LogoutEndpoint implements Endpoint {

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
        return LogoutRequest.read(request, idTokens)
                .thenCompose(asked -> endHintedLogin(asked, request)
                        .thenCompose(ended -> request.http().isPost()
                                ? completedFuture(PageRoutes.againAsGet(PageRoutes.LOGOUT, request))
                                : Flows.begin(request, asked.purpose().toBuilder(), flow -> resume(flow, request))));
    }

    /**
     * Ends the login that the hint names, if the request comes from the browser that has it, or from an app's server,
     * which has none.
     */
    private CompletableFuture<Void> endHintedLogin(LogoutRequest asked, Request request) {
        if (asked.hintedLogin().isEmpty() || isFormPostedByBrowser(request.http())) {
            return completedFuture(null);
        }
        return logins.current(request).thenCompose(current -> {
            Grant login = current.orElse(asked.hintedLogin().get());
            return asked.names(login) ? logins.end(login, request) : completedFuture(null);
        });
    }

    // Whether a browser posted a form. That may have come without its cookies, so only the GET that follows shows who
    // is signed in.
    private static boolean isFormPostedByBrowser(RawRequest http) {
        List<String> mode = http.headers("Sec-Fetch-Mode");
        return http.isPost()
                && (mode.isEmpty()
                        ? !http.headers("Origin").isEmpty() && http.accepts("text/html")
                        : mode.contains("navigate"));
    }

    private static boolean isScriptAskingForJson(RawRequest http) {
        boolean fromPage = !http.headers("Origin").isEmpty()
                || http.headers("Sec-Fetch-Dest").contains("empty");
        return fromPage && http.accepts("application/json") && !http.accepts("text/html");
    }

    /**
     * Finishes the logout. If the browser is still signed in, no hint has named that login, so the user is asked first.
     */
    public CompletableFuture<Response> resume(Flow flow, Request request) {
        return logins.current(request).thenCompose(current -> {
            if (current.isEmpty()) {
                return completedFuture(signedOut(flow, request));
            }
            Grant login = current.get();
            return Flows.decision(flow, login, request).equals(Optional.of(Flows.Decision.ALLOW))
                    ? logins.end(login, request).thenApply(ended -> signedOut(flow, request))
                    : completedFuture(question(flow, login, request));
        });
    }

    private Response question(Flow flow, Grant login, Request request) {
        return Pages.render(
                        request,
                        200,
                        "logout",
                        "Sign out?",
                        Map.of("form", flows.question(flow, login, request), "user", Pages.plain(login.getUser())))
                .holdingFlow();
    }

    private static Response signedOut(Flow flow, Request request) {
        // A script has no use for a page or a redirect. ForgeRock's OIDC client takes either for a failure.
        if (isScriptAskingForJson(request.http())) {
            return Logins.signedOut(Response.noContent(), request);
        }
        Optional<Pages.Onward> link = Optional.of(flow.getLogoutLink())
                .filter(url -> !url.isEmpty())
                .map(url -> Pages.Onward.link("Back to the app", url));
        return Logins.signedOut(
                flow.getLogoutRedirect().isEmpty()
                        ? Pages.message(request, "You are signed out", "You can close this page.", link)
                        : Response.redirect(flow.getLogoutRedirect(), Map.of()),
                request);
    }
}
