package dev.jeton.gateway.oauth.device;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.jeton.gateway.authentication.secret.Throttle;
import dev.jeton.gateway.browser.flow.Flows;
import dev.jeton.gateway.browser.login.Logins;
import dev.jeton.gateway.browser.page.ConsentPage;
import dev.jeton.gateway.browser.page.Pages;
import dev.jeton.gateway.browser.page.View;
import dev.jeton.gateway.browser.signin.LoginEndpoint;
import dev.jeton.gateway.http.Request;
import dev.jeton.http.Refusal;
import dev.jeton.http.Response;
import dev.jeton.schemas.events.Grant;
import dev.jeton.schemas.internal.Flow;
import java.time.Clock;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** {@code device/user} (RFC 8628 3.3). The user signs in first, so that guessing can be throttled by who guesses. */
public final class DeviceApproval {

    private final Logins logins;
    private final LoginEndpoint loginPage;
    private final Flows flows;
    private final DeviceRequests requests;
    private final Throttle throttle;

    public DeviceApproval(Logins logins, LoginEndpoint loginPage, Flows flows, DeviceRequests requests, Clock clock) {
        this.logins = logins;
        this.loginPage = loginPage;
        this.flows = flows;
        this.requests = requests;
        this.throttle = new Throttle(clock);
    }

    public CompletableFuture<Response> begin(Request request) {
        String code =
                UserCode.typed(request.http().query().orEmpty("user_code")).letters();
        return Flows.begin(request, Flow.newBuilder().setDeviceUserCode(code), flow -> resume(flow, request));
    }

    public CompletableFuture<Response> resume(Flow flow, Request request) {
        return logins.currentUser(request).thenCompose(current -> {
            if (current.isEmpty()) {
                return loginPage.ask(flow, request);
            }
            Grant login = current.get().login();
            Optional<UserCode> typed =
                    request.http().form().optional("user_code").map(UserCode::typed);
            UserCode code = typed.orElse(new UserCode(flow.getDeviceUserCode()));
            if (typed.isEmpty() && code.letters().isEmpty()) {
                return completedFuture(askForCode(flow, login, request, 200, Optional.empty()));
            }
            // An answer counts only for the code that its page showed.
            Optional<Flows.Decision> decision =
                    typed.isPresent() ? Optional.empty() : Flows.decision(flow, login, request);
            if (decision.equals(Optional.of(Flows.Decision.SWITCH_ACCOUNT))) {
                return loginPage.ask(flow, request);
            }
            return Refusal.mapping(
                    () -> withCode(
                            flow.toBuilder().setDeviceUserCode(code.letters()).build(),
                            code,
                            decision,
                            current.get(),
                            request),
                    refusal -> refusal.shownAs(shown ->
                            askForCode(flow, login, request, shown.code().status(), Optional.of(shown))));
        });
    }

    private CompletableFuture<Response> withCode(
            Flow flow, UserCode code, Optional<Flows.Decision> decision, Logins.SignedIn signedIn, Request request) {
        Grant login = signedIn.login();
        View view = View.of(flow, request);
        // The try counts as a failure before the look-up, or a burst would all be let in. A right code takes back its
        // own count alone, or a guesser could clear the record with a code of their own.
        String who = request.realm().name() + "/" + login.getUser();
        Runnable forgive = throttle.presumeFailure(who);
        return requests.find(code, decision.isEmpty(), request).thenCompose(pending -> {
            forgive.run();
            pending.admit(signedIn.user(), DeviceGrant.TYPE);
            if (decision.isEmpty()) {
                return completedFuture(ConsentPage.of(
                        view,
                        flows.formFor(flow, login, request),
                        login.getUser(),
                        pending.question(),
                        Optional.of(new ConsentPage.Comparison("consent.device", code.shown())),
                        Optional.empty()));
            }
            boolean allowed = decision.get() == Flows.Decision.ALLOW;
            return requests.answer(pending, allowed, flow, login, request)
                    .thenApply(answered ->
                            Pages.message(view, allowed ? "device.connected" : "device.denied", Optional.empty()));
        });
    }

    private Response askForCode(Flow flow, Grant login, Request request, int status, Optional<Refusal> refusal) {
        View view = View.of(flow, request);
        return Pages.render(
                view,
                status,
                "device",
                view.text("device.title"),
                Map.of(
                        "form",
                        flows.formFor(flow, login, request),
                        "notice",
                        refusal.map(shown -> Pages.Notice.of(shown, view))));
    }
}
