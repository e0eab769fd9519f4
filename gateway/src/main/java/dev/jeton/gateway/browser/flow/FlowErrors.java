package dev.jeton.gateway.browser.flow;

import dev.jeton.gateway.browser.page.Pages;
import dev.jeton.gateway.browser.page.View;
import dev.jeton.gateway.http.Request;
import dev.jeton.http.ErrorCode;
import dev.jeton.http.Parameters;
import dev.jeton.http.Refusal;
import dev.jeton.schemas.internal.Flow;
import java.util.Map;
import java.util.Optional;

/** Shows the refusals of a flow so that the user can go on from them: at the app, or by starting again. */
public record FlowErrors(Callbacks callbacks) {

    public static Refusal expired() {
        return ErrorCode.INVALID_REQUEST.because("flow_expired", "This page has expired.");
    }

    public static Refusal ofAnotherBrowser() {
        return ErrorCode.INVALID_REQUEST.because(
                "flow_of_another_browser", "This page was opened in another browser, or cookies are turned off.");
    }

    /** A page with a way back, and no redirect, since someone else may have made this flow. */
    Refusal ofAnotherBrowser(Flow flow, Request request) {
        return callbackOf(flow, request)
                .map(callback -> callback.offering(ofAnotherBrowser()))
                .orElseGet(() -> offeringRestart(flow, ofAnotherBrowser(), request));
    }

    /** Sends a refusal that ends the flow to the app that is waiting for it. Without an app, offers a new start. */
    public Refusal reportToApp(Flow flow, Refusal refusal, Request request) {
        return callbackOf(flow, request)
                .map(callback -> callback.reporting(refusal))
                .orElseGet(() -> offeringRestart(flow, refusal, request));
    }

    /** Shows a refusal that may pass, with a link back into the flow. */
    public static Refusal offeringRetry(Flow flow, String sealedFlow, Refusal refusal, Request request) {
        String url = Parameters.addTo(request.link(PageRoutes.CONTINUE), Map.of("flow", sealedFlow));
        View view = View.of(flow, request);
        return refusal.shownAs(
                shown -> Pages.error(view, shown, Optional.of(Pages.Onward.link(view.text("link.retry"), url))));
    }

    private static Refusal offeringRestart(Flow flow, Refusal refusal, Request request) {
        Optional<String> start = switch (flow.getPurposeCase()) {
            case DEVICE_USER_CODE -> Optional.of(PageRoutes.DEVICE);
            case ACCOUNT -> Optional.of(PageRoutes.ACCOUNT);
            case LOGOUT_REDIRECT -> Optional.of(PageRoutes.LOGOUT);
            case AUTHORIZATION, BACKCHANNEL_REQUEST, PURPOSE_NOT_SET -> Optional.empty();
        };
        View view = View.of(flow, request);
        return refusal.shownAs(shown -> Pages.error(
                view, shown, start.map(route -> Pages.Onward.link(view.text("link.restart"), request.link(route)))));
    }

    private Optional<Callback> callbackOf(Flow flow, Request request) {
        return flow.hasAuthorization()
                ? callbacks.ifStillRegistered(flow.getAuthorization(), request)
                : Optional.empty();
    }
}
