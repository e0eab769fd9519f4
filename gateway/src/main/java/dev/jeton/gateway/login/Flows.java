package dev.jeton.gateway.login;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.jeton.gateway.credential.Randomness;
import dev.jeton.gateway.device.DeviceApproval;
import dev.jeton.gateway.http.Endpoint;
import dev.jeton.gateway.http.ErrorCode;
import dev.jeton.gateway.http.Parameters;
import dev.jeton.gateway.http.Refusal;
import dev.jeton.gateway.http.Request;
import dev.jeton.gateway.http.Response;
import dev.jeton.gateway.page.Pages;
import dev.jeton.gateway.token.Sealer;
import dev.jeton.schemas.events.Grant;
import dev.jeton.schemas.internal.Flow;
import dev.jeton.schemas.internal.Sealed;
import dev.jeton.state.id.Base64Url;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;

/**
 * Carries a flow from page to page in a sealed form field, so that any gateway can take the next step and a visitor
 * costs no storage. Only the browser that began a flow can go on with it: see {@link BrowserBinding}.
 */
public final class Flows {
    /** Where a flow goes on, after a login or with the answer to a question. */
    public static final String ROUTE = "continue";

    public static final Duration LIFETIME = Duration.ofMinutes(30);

    private final Sealer sealer;

    public Flows(Sealer sealer) {
        this.sealer = sealer;
    }

    public static CompletableFuture<Response> begin(
            Request request, Flow.Builder purpose, Function<Flow, CompletableFuture<Response>> firstStep) {
        BrowserBinding browser = BrowserBinding.of(request);
        return firstStep
                .apply(restarted(purpose.setBrowser(browser.hash()).build(), request))
                .thenApply(response -> browser.addTo(response, request));
    }

    /** A new flow with the same browser and purpose, in which nothing has happened yet. */
    static Flow restarted(Flow flow, Request request) {
        return flow.toBuilder()
                .clearLoginId()
                .setNonce(Base64Url.encode(Randomness.bytes(16)))
                .setExpiresAtMs(request.nowMs() + LIFETIME.toMillis())
                .build();
    }

    static long startOf(Flow flow) {
        return flow.getExpiresAtMs() - LIFETIME.toMillis();
    }

    String seal(Flow flow, Request request) {
        return sealer.seal(
                Sealer.Purpose.FLOW, request.realm(), Sealed.newBuilder().setFlow(flow), flow.getExpiresAtMs());
    }

    /** A form whose answer counts only under this login. */
    public Pages.Form question(Flow flow, Grant login, Request request) {
        return new Pages.Form(
                request.link(ROUTE),
                seal(flow.toBuilder().setLoginId(login.getId()).build(), request));
    }

    /** Whether the user has logged in, or been asked something, as {@code login} within this flow. */
    public static boolean isUnder(Flow flow, Grant login) {
        return flow.getLoginId().equals(login.getId());
    }

    /** True or false for the button that was pressed, or empty if this request answers no question. */
    public static Optional<Boolean> decision(Flow flow, Grant login, Request request) {
        return request.http()
                .form()
                .optional("decision")
                .filter(given -> request.http().isPost() && isUnder(flow, login))
                .map("allow"::equals);
    }

    /** Opens a flow of this browser's that has not expired. */
    public Flow open(String sealed, Request request) {
        Flow flow = openEvenIfExpired(sealed, request);
        if (hasExpired(flow, request)) {
            throw ending(flow, expired(), request);
        }
        return flow;
    }

    Flow openEvenIfExpired(String sealed, Request request) {
        Flow flow = sealer.open(Sealer.Purpose.FLOW, request.realm(), sealed)
                .orElseThrow(Flows::expired)
                .getFlow();
        if (!BrowserBinding.holds(flow, request)) {
            // No redirect, since someone else may have made this flow. The user decides whether to go there.
            throw callbackOf(flow, request)
                    .map(callback -> callback.offering(ofAnotherBrowser()))
                    .orElseGet(() -> offeringRestart(flow, ofAnotherBrowser(), request));
        }
        return flow;
    }

    static boolean hasExpired(Flow flow, Request request) {
        return flow.getExpiresAtMs() <= request.nowMs();
    }

    /** Has a refusal that ends the flow lead on: to the app that is waiting for it, or else to a new start. */
    static Refusal ending(Flow flow, Refusal refusal, Request request) {
        return callbackOf(flow, request)
                .map(callback -> callback.reporting(refusal))
                .orElseGet(() -> offeringRestart(flow, refusal, request));
    }

    /** Has a refusal that the user may get past shown with a link back into the flow. */
    Refusal offeringRetry(Flow flow, Refusal refusal, Request request) {
        String url = Parameters.addTo(request.link(ROUTE), Map.of("flow", seal(flow, request)));
        return refusal.shownAs(shown -> Pages.error(request, shown, Optional.of(Pages.Onward.link("Try again", url))));
    }

    private static Refusal offeringRestart(Flow flow, Refusal refusal, Request request) {
        Optional<String> start = switch (flow.getPurposeCase()) {
            case DEVICE_USER_CODE -> Optional.of(DeviceApproval.ROUTE);
            case LOGOUT_REDIRECT -> Optional.of(LogoutEndpoint.ROUTE);
            case AUTHORIZATION, PURPOSE_NOT_SET -> Optional.empty();
        };
        return refusal.shownAs(shown ->
                Pages.error(request, shown, start.map(route -> Pages.Onward.link("Start again", request.link(route)))));
    }

    private static Optional<Callback> callbackOf(Flow flow, Request request) {
        return flow.hasAuthorization()
                ? Callback.ifStillRegistered(flow.getAuthorization(), request)
                : Optional.empty();
    }

    static Refusal expired() {
        return ErrorCode.INVALID_REQUEST.because("flow_expired", "This page has expired.");
    }

    static Refusal ofAnotherBrowser() {
        return ErrorCode.INVALID_REQUEST.because(
                "flow_of_another_browser", "This page was opened in another browser, or cookies are turned off.");
    }

    /** A form that another site has posted comes without cookies. As a GET, the same request has them. */
    public static Endpoint postedAsGet(String route, Endpoint endpoint) {
        return request ->
                request.http().isPost() ? completedFuture(againAsGet(route, request)) : endpoint.handle(request);
    }

    static Response againAsGet(String route, Request request) {
        return Response.redirect(
                request.link(route) + "?" + request.http().form().encode(), Map.of());
    }
}
