package dev.jeton.gateway.login;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.jeton.gateway.credential.FastHash;
import dev.jeton.gateway.credential.Randomness;
import dev.jeton.gateway.http.Endpoint;
import dev.jeton.gateway.http.ErrorCode;
import dev.jeton.gateway.http.Request;
import dev.jeton.gateway.http.Response;
import dev.jeton.gateway.page.Pages;
import dev.jeton.gateway.token.Sealer;
import dev.jeton.schemas.events.Grant;
import dev.jeton.schemas.internal.Flow;
import dev.jeton.schemas.internal.Sealed;
import dev.jeton.state.id.Base64Url;
import java.time.Duration;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;

/**
 * Carries a flow from page to page in a sealed form field, so that any gateway can take the next step and a visitor
 * costs no storage. The flow is bound to a cookie, which is what stops cross-site request forgery.
 */
public final class Flows {
    /** Where a flow goes on, after a login or with the answer to a question. */
    public static final String ROUTE = "continue";

    private static final String COOKIE = "browser";
    public static final Duration LIFETIME = Duration.ofMinutes(30);

    private final Sealer sealer;

    public Flows(Sealer sealer) {
        this.sealer = sealer;
    }

    public static CompletableFuture<Response> begin(
            Request request, Flow.Builder purpose, Function<Flow, CompletableFuture<Response>> firstStep) {
        String browser = Cookies.read(request, COOKIE)
                .filter(value -> value.matches("\\w{64}"))
                .orElseGet(Randomness::secret);
        Flow flow = purpose.setBrowser(hashOf(browser))
                .setNonce(Base64Url.encode(Randomness.bytes(16)))
                .setExpiresAtMs(request.nowMs() + LIFETIME.toMillis())
                .build();
        return firstStep.apply(flow).thenApply(response -> Cookies.write(response, request, COOKIE, browser));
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

    public Flow open(String sealed, Request request) {
        Flow flow = sealer.open(Sealer.Purpose.FLOW, request.realm(), sealed)
                .filter(opened -> opened.getExpiresAtMs() > request.nowMs())
                .orElseThrow(() -> ErrorCode.INVALID_REQUEST.because("flow_expired", "This page has expired."))
                .getFlow();
        if (Cookies.read(request, COOKIE)
                .map(Flows::hashOf)
                .filter(flow.getBrowser()::equals)
                .isEmpty()) {
            throw ErrorCode.INVALID_REQUEST.because(
                    "flow_of_another_browser", "This page was opened in another browser, or cookies are turned off.");
        }
        return flow;
    }

    /** A form that another site has posted comes without cookies. As a GET, the same request has them. */
    public static Endpoint postedAsGet(String route, Endpoint endpoint) {
        return request -> request.http().isPost()
                ? completedFuture(Response.redirect(
                        request.link(route) + "?" + request.http().form().encode(), Map.of()))
                : endpoint.handle(request);
    }

    private static String hashOf(String cookie) {
        return Base64Url.encode(Arrays.copyOf(FastHash.sha256(cookie), 16));
    }
}
