package dev.jeton.gateway.browser.flow;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.jeton.gateway.http.Endpoint;
import dev.jeton.gateway.http.Request;
import dev.jeton.http.Response;
import java.util.Map;

/** The routes of the pages that a browser passes through, which link to each other. */
public final class PageRoutes {
    public static final String AUTHORIZE = "authorize";
    public static final String DEVICE = "device/user";
    public static final String BACKCHANNEL = "bc-approve";
    public static final String LOGOUT = "connect/endSession";
    public static final String ACCOUNT = "account";
    public static final String LOGIN = "login";
    public static final String UPSTREAM_CALLBACK = "login/callback";
    /** That of one of several providers. */
    public static final String NAMED_UPSTREAM_CALLBACK = UPSTREAM_CALLBACK + "/{id}";
    /** Where a flow goes on, after a login or with the answer to a question. */
    public static final String CONTINUE = "continue";

    private PageRoutes() {}

    /**
     * Has a form that was posted to this page sent again as a GET. A POST from another site comes without cookies, and
     * a GET with them.
     */
    public static Endpoint postedAsGet(String route, Endpoint endpoint) {
        return request ->
                request.http().isPost() ? completedFuture(againAsGet(route, request)) : endpoint.handle(request);
    }

    public static Response againAsGet(String route, Request request) {
        return Response.redirect(
                request.link(route) + "?" + request.http().form().encode(), Map.of());
    }
}
