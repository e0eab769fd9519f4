package dev.jeton.gateway.browser.signin;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.jeton.gateway.authentication.secret.Passwords;
import dev.jeton.gateway.browser.flow.FlowErrors;
import dev.jeton.gateway.browser.flow.Flows;
import dev.jeton.gateway.browser.flow.PageRoutes;
import dev.jeton.gateway.browser.login.Assurance;
import dev.jeton.gateway.browser.login.Logins;
import dev.jeton.gateway.browser.page.Pages;
import dev.jeton.gateway.browser.page.StrangerNotice;
import dev.jeton.gateway.browser.page.View;
import dev.jeton.gateway.browser.upstream.UpstreamLogin;
import dev.jeton.gateway.http.Request;
import dev.jeton.gateway.realm.Upstream;
import dev.jeton.http.Parameters;
import dev.jeton.http.Refusal;
import dev.jeton.http.Response;
import dev.jeton.schemas.internal.AuthorizationRequest;
import dev.jeton.schemas.internal.Flow;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/**
 * Has the user sign in, with a password or at an upstream provider, and then resumes the flow.
 */
public final class LoginEndpoint {

    private final Flows flows;
    private final Logins logins;
    private final Passwords passwords;
    private final KnownBrowsers browsers;
    private final UpstreamLogin upstream;

    public LoginEndpoint(
            Flows flows, Logins logins, Passwords passwords, KnownBrowsers browsers, UpstreamLogin upstream) {
        this.flows = flows;
        this.logins = logins;
        this.passwords = passwords;
        this.browsers = browsers;
        this.upstream = upstream;
    }

    public CompletableFuture<Response> ask(Flow flow, Request request) {
        List<Upstream> providers = assuranceOf(flow, request).providers();
        return !takesPassword(flow, request) && providers.size() == 1
                ? upstream.begin(providers.get(0).id(), flow, request)
                : completedFuture(
                        page(flow, request, 200, flow.getAuthorization().getLoginHint(), Optional.empty()));
    }

    /** Has a user who is signed in at this provider sign in more strongly there. */
    public CompletableFuture<Response> stepUp(Upstream provider, Flow flow, Request request) {
        return upstream.stepUp(provider, flow, request);
    }

    public CompletableFuture<Response> submit(Request request) {
        Parameters form = request.http().form();
        Flow posted = flows.openEvenIfExpired(form.required("flow"), request);
        boolean expired = Flows.hasExpired(posted, request);
        // The app must push again: whether the request has been used is forgotten by now.
        if (expired && !posted.getAuthorization().getPushedId().isEmpty()) {
            throw flows.errors().reportToApp(posted, FlowErrors.expired(), request);
        }
        Flow flow = expired ? Flows.restarted(posted, request) : posted;
        if (form.optional("upstream").or(() -> form.optional("provider")).isPresent()) {
            return upstream.begin(form.orEmpty("provider"), flow, request);
        }
        String name = form.orEmpty("username").strip();
        View view = View.of(flow, request);
        if (expired) {
            return completedFuture(page(
                    flow,
                    request,
                    200,
                    name,
                    Optional.of(new Pages.Notice(view.text("login.expired"), Optional.empty()))));
        }
        return Refusal.mapping(
                () -> signIn(name, form.orEmpty("password"), flow, request),
                refusal -> refusal.shownAs(shown ->
                        page(flow, request, shown.code().status(), name, Optional.of(Pages.Notice.of(shown, view)))));
    }

    private CompletableFuture<Response> signIn(String name, String password, Flow flow, Request request) {
        return passwords
                .check(name, password, browsers.callerFor(name, request), request)
                .thenCompose(user -> logins.start(
                                logins.newLogin(user.name(), request)
                                        .setSealedProfile(user.sealedProfile())
                                        .build(),
                                flow,
                                request)
                        .thenApply(response -> Optional.ofNullable(
                                        request.realm().users().get(user.name()))
                                .map(listed -> browsers.remember(listed, request, response))
                                .orElse(response)));
    }

    private static Assurance assuranceOf(Flow flow, Request request) {
        return new Assurance(flow.getAuthorization(), request.realm().signIn());
    }

    // A realm with no way to sign in shows the form too, and every password is wrong.
    private static boolean takesPassword(Flow flow, Request request) {
        Assurance assurance = assuranceOf(flow, request);
        return assurance.providers().isEmpty() || (request.realm().takesPasswords() && !assurance.isDemand());
    }

    private static String purposeOf(Flow flow, View view) {
        if (flow.hasAccount()) {
            return view.text("login.forAccount");
        }
        if (!flow.hasAuthorization()) {
            return view.text(flow.hasBackchannelRequest() ? "login.forBackchannel" : "login.forDevice");
        }
        AuthorizationRequest asked = flow.getAuthorization();
        // A stranger's name is shown only on the consent page, with a warning.
        return view.request()
                .realm()
                .knownClient(asked.getClientId())
                .map(client -> StrangerNotice.of(client, asked.getRedirectUri())
                        .map(notice -> view.text("login.forStranger", notice.destination()))
                        .orElse(view.text(
                                "login.forApp", Pages.plain(client.browser().name()))))
                .orElse(view.text("login.forAnyApp"));
    }

    private Response page(Flow flow, Request request, int status, String username, Optional<Pages.Notice> notice) {
        View view = View.of(flow, request);
        Map<String, Object> fields = new HashMap<>();
        fields.put("form", new Pages.Form(request.link(PageRoutes.LOGIN), flows.seal(flow, request)));
        fields.put("purpose", purposeOf(flow, view));
        fields.put("takesPassword", takesPassword(flow, request));
        fields.put("username", Pages.plain(username));
        fields.put("notice", notice);
        fields.put("providers", assuranceOf(flow, request).providers());
        return Pages.render(view, status, "login", view.text("login.title"), fields);
    }
}
