package dev.jeton.gateway.browser.signin;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.jeton.gateway.authentication.secret.CredentialChecker;
import dev.jeton.gateway.browser.flow.FlowErrors;
import dev.jeton.gateway.browser.flow.Flows;
import dev.jeton.gateway.browser.flow.PageRoutes;
import dev.jeton.gateway.browser.login.Logins;
import dev.jeton.gateway.browser.page.Pages;
import dev.jeton.gateway.browser.page.StrangerNotice;
import dev.jeton.gateway.browser.upstream.UpstreamLogin;
import dev.jeton.gateway.http.Request;
import dev.jeton.gateway.realm.Upstream;
import dev.jeton.http.Parameters;
import dev.jeton.http.Refusal;
import dev.jeton.http.Response;
import dev.jeton.schemas.internal.AuthorizationRequest;
import dev.jeton.schemas.internal.Flow;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/**
 * Has the user sign in, with a password from the configuration or at the upstream provider, and then resumes the flow.
 */
public final class LoginEndpoint {

    private static final Pages.Notice EXPIRED =
            new Pages.Notice("This page was open for too long. Sign in again.", Optional.empty());

    private final Flows flows;
    private final Logins logins;
    private final CredentialChecker checker;
    private final KnownBrowsers browsers;
    private final UpstreamLogin upstream;

    public LoginEndpoint(
            Flows flows, Logins logins, CredentialChecker checker, KnownBrowsers browsers, UpstreamLogin upstream) {
        this.flows = flows;
        this.logins = logins;
        this.checker = checker;
        this.browsers = browsers;
        this.upstream = upstream;
    }

    public CompletableFuture<Response> ask(Flow flow, Request request) {
        return request.realm().users().isEmpty() && request.realm().signIn().upstream() != null
                ? upstream.begin(flow, request)
                : completedFuture(
                        page(flow, request, 200, flow.getAuthorization().getLoginHint(), Optional.empty()));
    }

    public CompletableFuture<Response> submit(Request request) {
        Parameters form = request.http().form();
        Flow posted = flows.openEvenIfExpired(form.required("flow"), request);
        boolean expired = Flows.hasExpired(posted, request);
        // The app must push again: whether the request has been used is forgotten by now.
        if (expired && !posted.getAuthorization().getPushedId().isEmpty()) {
            throw FlowErrors.reportToApp(posted, FlowErrors.expired(), request);
        }
        Flow flow = expired ? Flows.restarted(posted, request) : posted;
        if (form.optional("upstream").isPresent()) {
            return upstream.begin(flow, request);
        }
        String name = form.orEmpty("username").strip();
        if (expired) {
            return completedFuture(page(flow, request, 200, name, Optional.of(EXPIRED)));
        }
        return Refusal.mapping(
                () -> signIn(name, form.orEmpty("password"), flow, request),
                refusal -> refusal.shownAs(shown ->
                        page(flow, request, shown.code().status(), name, Optional.of(Pages.Notice.of(shown)))));
    }

    private CompletableFuture<Response> signIn(String name, String password, Flow flow, Request request) {
        return checker.checkUser(request.realm(), name, password, browsers.callerFor(name, request))
                .thenCompose(user -> logins.start(
                                logins.newLogin(user.name(), request).build(), flow, request)
                        .thenApply(response -> browsers.remember(user, request, response)));
    }

    private static String purposeOf(Flow flow, Request request) {
        if (!flow.hasAuthorization()) {
            return "to connect a device";
        }
        AuthorizationRequest asked = flow.getAuthorization();
        // A stranger's name is shown only on the consent page, with a warning.
        return "to continue to "
                + request.realm()
                        .knownClient(asked.getClientId())
                        .map(client -> StrangerNotice.of(client, asked.getRedirectUri())
                                .map(notice -> "an app at " + notice.destination())
                                .orElse(Pages.plain(client.browser().name())))
                        .orElse("the app");
    }

    private Response page(Flow flow, Request request, int status, String username, Optional<Pages.Notice> notice) {
        Upstream provider = request.realm().signIn().upstream();
        return Pages.render(
                request,
                status,
                "login",
                "Sign in",
                Map.of(
                        "form",
                        new Pages.Form(request.link(PageRoutes.LOGIN), flows.seal(flow, request)),
                        "purpose",
                        purposeOf(flow, request),
                        "username",
                        Pages.plain(username),
                        "notice",
                        notice,
                        "upstream",
                        Optional.ofNullable(provider).map(Upstream::name)));
    }
}
