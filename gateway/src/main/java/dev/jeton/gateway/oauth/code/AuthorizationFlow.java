package dev.jeton.gateway.oauth.code;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import dev.jeton.gateway.browser.flow.AnsweredRequests;
import dev.jeton.gateway.browser.flow.Callback;
import dev.jeton.gateway.browser.flow.Flows;
import dev.jeton.gateway.browser.login.Assurance;
import dev.jeton.gateway.browser.login.Freshness;
import dev.jeton.gateway.browser.login.Logins;
import dev.jeton.gateway.browser.page.ConsentPage;
import dev.jeton.gateway.browser.page.StrangerNotice;
import dev.jeton.gateway.browser.page.View;
import dev.jeton.gateway.browser.signin.LoginEndpoint;
import dev.jeton.gateway.http.Request;
import dev.jeton.gateway.realm.Client;
import dev.jeton.gateway.realm.GrantType;
import dev.jeton.gateway.token.format.Access;
import dev.jeton.gateway.token.format.Audience;
import dev.jeton.gateway.token.identity.ClaimMapper;
import dev.jeton.gateway.token.identity.Subjects;
import dev.jeton.http.ErrorCode;
import dev.jeton.http.Refusal;
import dev.jeton.http.Response;
import dev.jeton.schemas.events.Grant;
import dev.jeton.schemas.internal.AuthorizationRequest;
import dev.jeton.schemas.internal.Flow;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** Takes an authorization request as far as it can go: to the login, to the consent page, or back to the client. */
public final class AuthorizationFlow {
    // AM's words, by which ForgeRock's SDKs tell "not signed in" from a failure.
    private static final String NEEDS_INTERACTION = "The request requires some interaction that is not allowed.";
    private static final String NEEDS_CONSENT = "The request requires consent.";

    /** One request's step in a flow. {@code shown} says that a page has held the flow, so that it could come again. */
    private record Step(Flow flow, Client client, boolean shown, Request request) {
        AuthorizationRequest asked() {
            return flow.getAuthorization();
        }

        boolean prompts(String prompt) {
            return asked().getPromptsList().contains(prompt);
        }

        Assurance assurance() {
            return new Assurance(asked(), request.realm().signIn());
        }

        ConsentPage.Asked question() {
            return new ConsentPage.Asked(client, access(), asked().getTerms());
        }

        Access access() {
            return new Access(asked().getScopesList(), Audience.of(asked().getResourcesList()));
        }
    }

    private final Logins logins;
    private final LoginEndpoint loginPage;
    private final Flows flows;
    private final Consents consents;
    private final AnsweredRequests answers;
    private final Codes codes;
    private final Subjects subjects;

    public AuthorizationFlow(
            Logins logins,
            LoginEndpoint loginPage,
            Flows flows,
            Consents consents,
            AnsweredRequests answers,
            Codes codes,
            Subjects subjects) {
        this.subjects = subjects;
        this.logins = logins;
        this.loginPage = loginPage;
        this.flows = flows;
        this.consents = consents;
        this.answers = answers;
        this.codes = codes;
    }

    CompletableFuture<Response> start(Flow flow, Client client, Request request) {
        return take(new Step(flow, client, false, request));
    }

    public CompletableFuture<Response> resume(Flow flow, Request request) {
        // Again, since the client may have changed while the user was typing.
        return clientOf(flow.getAuthorization().getClientId(), request)
                .thenCompose(client -> take(new Step(flow, client, true, request)));
    }

    static CompletableFuture<Client> clientOf(String id, Request request) {
        return request.realm()
                .findClient(id, request.deadline())
                .thenApply(found -> found.orElseThrow(
                        () -> ErrorCode.INVALID_REQUEST.because("unknown_client", "The client_id is not known.")));
    }

    private CompletableFuture<Response> take(Step step) {
        Request request = step.request();
        Callback callback = flows.callbacks()
                .ifStillRegistered(step.asked(), request)
                .orElseThrow(() -> ErrorCode.INVALID_REQUEST.because(
                        "redirect_uri", "The redirect_uri is no longer registered for this client."));
        return Refusal.mapping(
                () -> (step.shown() ? answers.requireOpen(step.flow(), request) : completedFuture(null))
                        .thenCompose(open -> logins.currentUser(
                                request,
                                login -> Flows.wasShownTo(step.flow(), login)
                                        || new Freshness(step.asked()).allows(login, request.nowMs())))
                        .thenCompose(current -> current.map(signedIn ->
                                        Refusal.mapping(() -> under(signedIn, step), callback::reportingAfterSignIn))
                                .orElseGet(() -> logIn(step))),
                callback::reporting);
    }

    // OpenID Connect Core 3.1.2.3.
    private CompletableFuture<Response> under(Logins.SignedIn signedIn, Step step) {
        Grant login = signedIn.login();
        boolean isExpected = isExpected(login, step);
        if (Flows.wasShownTo(step.flow(), login)) {
            return isExpected
                    ? admit(signedIn, step)
                    : refuse(
                            step,
                            ErrorCode.LOGIN_REQUIRED.because(
                                    "another_user", "Another user than the one that was asked for signed in."));
        }
        return isExpected ? stepUpOrAdmit(signedIn, step) : logIn(step);
    }

    private boolean isExpected(Grant login, Step step) {
        String user = step.asked().getExpectedUser();
        String subject = step.asked().getExpectedSubject();
        return (user.isEmpty() || user.equals(login.getUser()))
                && (subject.isEmpty()
                        || subject.equals(subjects.of(step.request().realm(), step.client(), login)));
    }

    // Under a login from before this request. A wish is not worth failing a request that may show no page.
    private CompletableFuture<Response> stepUpOrAdmit(Logins.SignedIn signedIn, Step step) {
        Assurance assurance = step.assurance();
        if (assurance.isMetBy(signedIn.user())) {
            return admit(signedIn, step);
        }
        return assurance
                .stepUpFor(signedIn.user())
                .filter(provider -> !step.prompts("none"))
                .map(provider -> loginPage.stepUp(provider, step.flow(), step.request()))
                .orElseGet(() -> assurance.isDemand() ? logIn(step) : admit(signedIn, step));
    }

    private CompletableFuture<Response> admit(Logins.SignedIn signedIn, Step step) {
        if (step.assurance().isDemand() && !step.assurance().isMetBy(signedIn.user())) {
            return refuse(
                    step,
                    ErrorCode.UNMET_AUTHENTICATION_REQUIREMENTS.because(
                            "acr_unmet", "The sign-in has met none of the acr_values."));
        }
        return ClaimMapper.refusalOf(
                        ClaimMapper.inputOf(
                                Optional.of(signedIn.user()),
                                step.client(),
                                step.access(),
                                GrantType.AUTHORIZATION_CODE,
                                Map.of()),
                        step.client(),
                        ErrorCode.ACCESS_DENIED)
                .map(refusal -> refuse(step, refusal))
                .orElseGet(() -> seekConsent(signedIn.login(), step));
    }

    private CompletableFuture<Response> logIn(Step step) {
        return step.prompts("none")
                ? answers.refuseAnonymously(
                        step.asked(), ErrorCode.LOGIN_REQUIRED.because("no_login", NEEDS_INTERACTION), step.request())
                : loginPage.ask(step.flow(), step.request());
    }

    private CompletableFuture<Response> seekConsent(Grant login, Step step) {
        Request request = step.request();
        // A stranger gets no answer to that either without asking.
        if (step.asked().getLoginCheck() && !step.client().isStranger()) {
            return completedFuture(callbackOf(step).with(Map.of()));
        }
        Optional<Flows.Decision> decision = Flows.decision(step.flow(), login, request);
        if (decision.isPresent()) {
            return switch (decision.get()) {
                case ALLOW -> remember(login, step).thenCompose(added -> issueCode(login, step));
                case DENY ->
                    refuse(step, ErrorCode.ACCESS_DENIED.because("user_denied", "The user denied the request."));
                case SWITCH_ACCOUNT -> loginPage.ask(step.flow(), request);
            };
        }
        return hasConsent(login, step).thenCompose(given -> {
            if (given) {
                return issueCode(login, step);
            }
            return step.prompts("none")
                    ? refuse(step, ErrorCode.CONSENT_REQUIRED.because("no_consent", NEEDS_CONSENT))
                    : completedFuture(ConsentPage.of(
                            View.of(step.flow(), request),
                            flows.formFor(step.flow(), login, request),
                            login.getUser(),
                            step.question(),
                            Optional.empty(),
                            StrangerNotice.of(step.client(), step.asked().getRedirectUri())));
        });
    }

    private CompletableFuture<?> remember(Grant login, Step step) {
        return step.client().isStranger()
                ? completedFuture(null)
                : consents.add(login.getUser(), step.client(), step.access(), step.request());
    }

    private CompletableFuture<Boolean> hasConsent(Grant login, Step step) {
        // A stranger can change its name and its redirects at any time, so it is asked about each time.
        if (step.prompts("consent") || step.client().isStranger()) {
            return completedFuture(false);
        }
        if (step.client().browser().skipConsent()) {
            return completedFuture(true);
        }
        // Only scopes are remembered. Details, such as a payment's, are each a question of their own.
        if (!step.asked().getTerms().getAuthorizationDetails().isEmpty()
                || !step.question().extraClaims(step.request().realm().signIn()).isEmpty()) {
            return completedFuture(false);
        }
        // RFC 8252 8.6: any app on the device can pose as a public client, unless it needs an https redirect to work.
        return step.client().isPublic() && !step.asked().getRedirectUri().startsWith("https:")
                ? completedFuture(false)
                : consents.cover(login.getUser(), step.client(), step.access(), step.request());
    }

    private CompletableFuture<Response> issueCode(Grant login, Step step) {
        // Closed last, so that a failure before then leaves the request open. A code that loses a race is never sent.
        return codes.issue(step.asked(), step.client(), login, step.request())
                .thenCompose(answer ->
                        close(step).thenApply(closed -> callbackOf(step).with(answer)));
    }

    private Callback callbackOf(Step step) {
        return flows.callbacks().of(step.asked(), step.client(), step.request());
    }

    private CompletableFuture<Response> refuse(Step step, Refusal refusal) {
        return close(step).thenCompose(closed -> failedFuture(refusal));
    }

    private CompletableFuture<Void> close(Step step) {
        return (step.shown() ? answers.close(step.flow(), step.request()) : completedFuture(null))
                .thenCompose(closed -> answers.close(step.asked(), step.request()));
    }
}
