package dev.jeton.gateway.oauth.logout;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.jeton.gateway.browser.flow.Flows;
import dev.jeton.gateway.browser.flow.PageRoutes;
import dev.jeton.gateway.browser.login.Logins;
import dev.jeton.gateway.browser.page.Pages;
import dev.jeton.gateway.browser.page.StrangerNotice;
import dev.jeton.gateway.browser.page.View;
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
        return LogoutRequest.read(request, idTokens).thenCompose(asked -> logOut(asked, request));
    }

    private CompletableFuture<Response> logOut(LogoutRequest asked, Request request) {
        // A form that another site posts comes without cookies, so only a GET shows who is signed in.
        if (isFormPostedByBrowser(request.http())) {
            return completedFuture(repeatAsGet(request));
        }
        return endHintedLogin(asked, request).thenCompose(ended -> answer(asked, request));
    }

    private CompletableFuture<Void> endHintedLogin(LogoutRequest asked, Request request) {
        if (asked.hintedLogin().isEmpty()) {
            return completedFuture(null);
        }
        return logins.current(request).thenCompose(inBrowser -> {
            // An app's server has no cookie, and ends the hinted login itself.
            if (inBrowser.isEmpty()) {
                return logins.endWithSuccessor(asked.hintedLogin().get(), request);
            }
            Grant login = inBrowser.get();
            return asked.mayEndWithoutAsking(login) ? logins.end(login, request) : completedFuture(null);
        });
    }

    private CompletableFuture<Response> answer(LogoutRequest asked, Request request) {
        if (request.http().isPost()) {
            return completedFuture(repeatAsGet(request));
        }
        return Flows.begin(request, asked.afterwards().toFlow(), flow -> resume(flow, request));
    }

    /** Finishes the logout. If the browser is still signed in, no hint has named that login, so the user is asked first. */
    public CompletableFuture<Response> resume(Flow flow, Request request) {
        return logins.current(request).thenCompose(current -> {
            if (current.isEmpty()) {
                return completedFuture(signedOut(flow, request));
            }
            Grant login = current.get();
            if (!Flows.isAllowed(flow, login, request)) {
                return completedFuture(confirmationPage(flow, login, request));
            }
            return logins.end(login, request).thenApply(ended -> signedOut(flow, request));
        });
    }

    private static Response repeatAsGet(Request request) {
        return PageRoutes.againAsGet(PageRoutes.LOGOUT, request);
    }

    private Response confirmationPage(Flow flow, Grant login, Request request) {
        Map<String, Object> fields =
                Map.of("form", flows.formFor(flow, login, request), "user", Pages.plain(login.getUser()));
        View view = View.of(flow, request);
        return Pages.render(view, 200, "logout", view.text("logout.title"), fields)
                .holdingFlow();
    }

    private static Response signedOut(Flow flow, Request request) {
        return Logins.signedOut(lastAnswer(AfterLogout.of(flow), View.of(flow, request)), request);
    }

    private static Response lastAnswer(AfterLogout afterwards, View view) {
        // A script has no use for a page or a redirect. ForgeRock's OIDC client takes either for a failure.
        if (isScriptAskingForJson(view.request().http())) {
            return Response.noContent();
        }
        if (afterwards instanceof AfterLogout.Redirect redirect) {
            return Response.redirect(redirect.url(), Map.of());
        }
        Optional<Pages.Onward> link = afterwards instanceof AfterLogout.OfferLink offered
                ? Optional.of(Pages.Onward.link(StrangerNotice.linkLabel(offered.url(), view), offered.url()))
                : Optional.empty();
        return Pages.message(view, "logout.done", link);
    }

    private static boolean isFormPostedByBrowser(RawRequest http) {
        List<String> mode = http.headers("Sec-Fetch-Mode");
        boolean isNavigation = mode.isEmpty()
                ? !http.headers("Origin").isEmpty() && http.accepts("text/html")
                : mode.contains("navigate");
        return http.isPost() && isNavigation;
    }

    private static boolean isScriptAskingForJson(RawRequest http) {
        boolean fromPage = !http.headers("Origin").isEmpty()
                || http.headers("Sec-Fetch-Dest").contains("empty");
        return fromPage && http.accepts("application/json") && !http.accepts("text/html");
    }
}
