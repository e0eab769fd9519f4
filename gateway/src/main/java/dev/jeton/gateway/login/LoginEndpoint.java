package dev.jeton.gateway.login;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.jeton.gateway.credential.CredentialChecker;
import dev.jeton.gateway.http.Parameters;
import dev.jeton.gateway.http.Refusal;
import dev.jeton.gateway.http.Request;
import dev.jeton.gateway.http.Response;
import dev.jeton.gateway.oidc.Profiles;
import dev.jeton.gateway.page.Pages;
import dev.jeton.gateway.realm.Client;
import dev.jeton.gateway.realm.Upstream;
import dev.jeton.schemas.events.Grant;
import dev.jeton.schemas.internal.Flow;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/** Has the user sign in, with a password from the configuration or at the upstream provider, and then resumes the flow. */
public final class LoginEndpoint {
    public static final String ROUTE = "login";

    private final Flows flows;
    private final Logins logins;
    private final CredentialChecker checker;
    private final UpstreamProvider upstream;
    private final Profiles profiles;

    public LoginEndpoint(
            Flows flows, Logins logins, CredentialChecker checker, UpstreamProvider upstream, Profiles profiles) {
        this.flows = flows;
        this.logins = logins;
        this.checker = checker;
        this.upstream = upstream;
        this.profiles = profiles;
    }

    public CompletableFuture<Response> ask(Flow flow, Request request) {
        return request.realm().users().isEmpty() && request.realm().signIn().upstream() != null
                ? toUpstream(flow, request)
                : completedFuture(
                        page(flow, request, 200, flow.getAuthorization().getLoginHint(), ""));
    }

    public CompletableFuture<Response> submit(Request request) {
        Parameters form = request.http().form();
        Flow flow = flows.open(form.required("flow"), request);
        if (form.optional("upstream").isPresent()) {
            return toUpstream(flow, request);
        }
        String name = form.orEmpty("username").strip();
        return Refusal.mapping(
                () -> checker.checkUser(request.realm(), name, form.orEmpty("password"))
                        .thenCompose(right ->
                                resume(flow, logins.describe(name, request).build(), request)),
                refusal -> refusal.shownAs(
                        shown -> page(flow, request, shown.code().status(), name, shown.description())));
    }

    /** The upstream provider's redirect. */
    public CompletableFuture<Response> callback(Request request) {
        Parameters answer = request.http().query();
        Flow flow = flows.open(answer.required("state"), request);
        return upstream.identify(flow, answer, request).thenCompose(user -> {
            Grant.Builder login = logins.describe(user.name(), request).setAuthTimeMs(user.authTimeMs());
            return resume(
                    flow,
                    login.setSealedProfile(profiles.seal(request.realm(), user.claims()))
                            .build(),
                    request);
        });
    }

    private CompletableFuture<Response> toUpstream(Flow flow, Request request) {
        return upstream.redirect(flow, flows.seal(flow, request), request);
    }

    // By a redirect, so that reloading the next page does not post the password again.
    private CompletableFuture<Response> resume(Flow flow, Grant login, Request request) {
        Pages.Form next = flows.question(flow, login, request);
        return logins.start(login, request, Response.redirect(next.action(), Map.of("flow", next.flow())));
    }

    private Response page(Flow flow, Request request, int status, String username, String problem) {
        Client client = request.realm().clients().get(flow.getAuthorization().getClientId());
        Upstream provider = request.realm().signIn().upstream();
        return Pages.render(
                request,
                status,
                "login",
                "Sign in",
                Map.of(
                        "form",
                        new Pages.Form(request.link(ROUTE), flows.seal(flow, request)),
                        "purpose",
                        client == null
                                ? "to connect a device"
                                : "to continue to " + client.browser().name(),
                        "username",
                        username,
                        "problem",
                        problem,
                        "upstream",
                        provider == null ? "" : provider.name()));
    }
}
