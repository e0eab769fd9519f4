package dev.jeton.gateway.authorize;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.jeton.gateway.http.ErrorCode;
import dev.jeton.gateway.http.Request;
import dev.jeton.gateway.http.Response;
import dev.jeton.gateway.login.Flows;
import dev.jeton.gateway.login.LoginEndpoint;
import dev.jeton.gateway.login.Logins;
import dev.jeton.gateway.page.Pages;
import dev.jeton.gateway.realm.Client;
import dev.jeton.gateway.token.Access;
import dev.jeton.schemas.events.Grant;
import dev.jeton.schemas.internal.AuthorizationRequest;
import dev.jeton.schemas.internal.Flow;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** Takes an authorization request as far as it can go: to the login, to the consent page, or back to the client. */
public final class AuthorizationFlow {
    private final Logins logins;
    private final LoginEndpoint loginPage;
    private final Flows flows;
    private final Consents consents;
    private final PushedRequests pushed;
    private final Codes codes;

    public AuthorizationFlow(
            Logins logins,
            LoginEndpoint loginPage,
            Flows flows,
            Consents consents,
            PushedRequests pushed,
            Codes codes) {
        this.logins = logins;
        this.loginPage = loginPage;
        this.flows = flows;
        this.consents = consents;
        this.pushed = pushed;
        this.codes = codes;
    }

    public CompletableFuture<Response> resume(Flow flow, Request request) {
        AuthorizationRequest asked = flow.getAuthorization();
        // Again, since the configuration may have changed while the user was typing.
        Client client = clientOf(asked.getClientId(), request);
        if (!client.browser().allowsRedirectTo(asked.getRedirectUri())) {
            throw ErrorCode.INVALID_REQUEST.because(
                    "redirect_uri", "The redirect_uri is no longer registered for this client.");
        }
        return new Callback(asked, request)
                .reporting(() -> logins.current(request)
                        .thenCompose(current -> current.filter(login -> suffices(login, flow, request))
                                .map(login -> afterLogin(flow, client, login, request))
                                .orElseGet(() -> logIn(flow, request))));
    }

    static Client clientOf(String id, Request request) {
        return Optional.ofNullable(request.realm().clients().get(id))
                .orElseThrow(() -> ErrorCode.INVALID_REQUEST.because("unknown_client", "The client_id is not known."));
    }

    // OpenID Connect Core 3.1.2.3.
    private static boolean suffices(Grant login, Flow flow, Request request) {
        AuthorizationRequest asked = flow.getAuthorization();
        boolean expected =
                asked.getExpectedUser().isEmpty() || asked.getExpectedUser().equals(login.getUser());
        if (Flows.isUnder(flow, login)) {
            if (!expected) {
                throw ErrorCode.LOGIN_REQUIRED.because(
                        "another_user", "Another user than the one in id_token_hint signed in.");
            }
            return true;
        }
        boolean tooOld = asked.hasMaxAgeSeconds()
                && request.nowMs() - login.getAuthTimeMs() >= SECONDS.toMillis(asked.getMaxAgeSeconds());
        return expected && !tooOld && !asked.getPromptsList().contains("login");
    }

    private CompletableFuture<Response> logIn(Flow flow, Request request) {
        if (flow.getAuthorization().getPromptsList().contains("none")) {
            throw ErrorCode.LOGIN_REQUIRED.because("no_login", "The user must sign in.");
        }
        return loginPage.ask(flow, request);
    }

    private CompletableFuture<Response> afterLogin(Flow flow, Client client, Grant login, Request request) {
        AuthorizationRequest asked = flow.getAuthorization();
        Access access = new Access(asked.getScopesList(), asked.getResourcesList());
        Optional<Boolean> decision = Flows.decision(flow, login, request);
        if (decision.isPresent()) {
            if (!decision.get()) {
                throw ErrorCode.ACCESS_DENIED.because("user_denied", "The user denied the request.");
            }
            return consents.add(login.getUser(), client, access, request)
                    .thenCompose(added -> finish(asked, client, login, request));
        }
        return hasConsent(asked, client, login, access, request).thenCompose(given -> {
            if (given) {
                return finish(asked, client, login, request);
            }
            if (asked.getPromptsList().contains("none")) {
                throw ErrorCode.CONSENT_REQUIRED.because("no_consent", "The user must consent.");
            }
            return completedFuture(
                    Pages.consent(request, flows.question(flow, login, request), client, login.getUser(), access, ""));
        });
    }

    private CompletableFuture<Boolean> hasConsent(
            AuthorizationRequest asked, Client client, Grant login, Access access, Request request) {
        if (asked.getPromptsList().contains("consent")) {
            return completedFuture(false);
        }
        if (client.browser().skipConsent()) {
            return completedFuture(true);
        }
        // RFC 8252 8.6: any app on the device can pose as a public client, unless it needs an https redirect to work.
        return client.isPublic() && !asked.getRedirectUri().startsWith("https:")
                ? completedFuture(false)
                : consents.cover(login.getUser(), client, access, request);
    }

    private CompletableFuture<Response> finish(
            AuthorizationRequest asked, Client client, Grant login, Request request) {
        return pushed.spend(asked, request)
                .thenCompose(spent -> codes.issue(asked, client, login, request))
                .thenApply(code -> new Callback(asked, request).with(Map.of("code", code)));
    }
}
