package dev.jeton.gateway.browser.flow;

import dev.jeton.gateway.browser.page.Pages;
import dev.jeton.gateway.browser.page.Texts;
import dev.jeton.gateway.crypto.Randomness;
import dev.jeton.gateway.http.Request;
import dev.jeton.gateway.token.format.Sealer;
import dev.jeton.http.Response;
import dev.jeton.schemas.events.Grant;
import dev.jeton.schemas.internal.Flow;
import dev.jeton.schemas.internal.Sealed;
import dev.jeton.state.id.Base64Url;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;

/**
 * Carries a flow from page to page in a sealed form field, so that any gateway can take the next step and a visitor
 * costs no storage. Only the browser that began a flow can go on with it: see {@link BrowserBinding}.
 */
public final class Flows {

    public static final Duration LIFETIME = Duration.ofMinutes(30);

    /** A user's answer to a question, such as whether to allow a client. */
    public enum Decision {
        ALLOW,
        DENY,
        /** The user wants to answer as someone else. */
        SWITCH_ACCOUNT
    }

    private final Sealer sealer;

    private final FlowErrors errors;

    public Flows(Sealer sealer, Callbacks callbacks) {
        this.sealer = sealer;
        this.errors = new FlowErrors(callbacks);
    }

    public FlowErrors errors() {
        return errors;
    }

    public Callbacks callbacks() {
        return errors.callbacks();
    }

    /** Starts a flow, takes its first step, and sets the cookie that binds it to this browser. */
    public static CompletableFuture<Response> begin(
            Request request, Flow.Builder purpose, Function<Flow, CompletableFuture<Response>> firstStep) {
        BrowserBinding browser = BrowserBinding.of(request);
        purpose.setUiLocales(
                purpose.hasAuthorization()
                        ? purpose.getAuthorization().getUiLocales()
                        : Texts.askedIn(request.http().query()));
        return firstStep
                .apply(restarted(purpose.setBrowser(browser.hash()).build(), request))
                .thenApply(response -> browser.addTo(response, request));
    }

    /** A new flow with the same browser and purpose, in which nothing has happened yet. */
    public static Flow restarted(Flow flow, Request request) {
        return flow.toBuilder()
                .clearAnsweringLogin()
                .setNonce(Base64Url.encode(Randomness.bytes(16)))
                .setExpiresAtMs(request.nowMs() + LIFETIME.toMillis())
                .build();
    }

    public static long startOf(Flow flow) {
        return flow.getExpiresAtMs() - LIFETIME.toMillis();
    }

    public String seal(Flow flow, Request request) {
        return sealer.seal(
                Sealer.Purpose.FLOW, request.realm(), Sealed.newBuilder().setFlow(flow), flow.getExpiresAtMs());
    }

    /** A form whose answer counts only under this login. */
    public Pages.Form formFor(Flow flow, Grant login, Request request) {
        return new Pages.Form(
                request.link(PageRoutes.CONTINUE),
                seal(flow.toBuilder().setAnsweringLogin(login.getId()).build(), request));
    }

    /** Whether the user has logged in, or been asked something, as {@code login} within this flow. */
    public static boolean wasShownTo(Flow flow, Grant login) {
        return flow.getAnsweringLogin().equals(login.getId());
    }

    /** The button that the user pressed, or empty if this request answers no question that this login was asked. */
    public static Optional<Decision> decision(Flow flow, Grant login, Request request) {
        return request.http()
                .form()
                .optional("decision")
                .filter(given -> request.http().isPost() && wasShownTo(flow, login))
                .map(given -> switch (given) {
                    case "allow" -> Decision.ALLOW;
                    case "switch" -> Decision.SWITCH_ACCOUNT;
                    default -> Decision.DENY;
                });
    }

    /** Whether this request is the login's "allow". */
    public static boolean isAllowed(Flow flow, Grant login, Request request) {
        return decision(flow, login, request).orElse(Decision.DENY) == Decision.ALLOW;
    }

    /** Opens a flow of this browser's that has not expired. */
    public Flow open(String sealed, Request request) {
        Flow flow = openEvenIfExpired(sealed, request);
        if (hasExpired(flow, request)) {
            throw errors.reportToApp(flow, FlowErrors.expired(), request);
        }
        return flow;
    }

    public Flow openEvenIfExpired(String sealed, Request request) {
        Flow flow = sealer.open(Sealer.Purpose.FLOW, request.realm(), sealed)
                .orElseThrow(FlowErrors::expired)
                .getFlow();
        if (!BrowserBinding.holds(flow, request)) {
            throw errors.ofAnotherBrowser(flow, request);
        }
        return flow;
    }

    public static boolean hasExpired(Flow flow, Request request) {
        return flow.getExpiresAtMs() <= request.nowMs();
    }
}
