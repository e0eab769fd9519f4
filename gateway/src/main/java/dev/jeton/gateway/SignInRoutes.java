package dev.jeton.gateway;

import dev.jeton.gateway.authorize.AuthorizationFlow;
import dev.jeton.gateway.authorize.AuthorizationParser;
import dev.jeton.gateway.authorize.AuthorizeEndpoint;
import dev.jeton.gateway.authorize.Codes;
import dev.jeton.gateway.authorize.Consents;
import dev.jeton.gateway.authorize.PushedRequests;
import dev.jeton.gateway.device.DeviceApproval;
import dev.jeton.gateway.device.DeviceCodeEndpoint;
import dev.jeton.gateway.device.DeviceRequests;
import dev.jeton.gateway.http.Endpoint;
import dev.jeton.gateway.http.Routes;
import dev.jeton.gateway.login.Answers;
import dev.jeton.gateway.login.Flows;
import dev.jeton.gateway.login.KnownBrowsers;
import dev.jeton.gateway.login.LoginEndpoint;
import dev.jeton.gateway.login.Logins;
import dev.jeton.gateway.login.LogoutEndpoint;
import dev.jeton.gateway.login.UpstreamLogin;
import dev.jeton.gateway.login.UpstreamProvider;
import dev.jeton.gateway.page.Pages;
import dev.jeton.schemas.internal.Flow;

/** The endpoints that browsers visit, and those that start such a visit. */
final class SignInRoutes {
    private SignInRoutes() {}

    static void addTo(Routes routes, Parts parts) {
        Flows flows = new Flows(parts.sealer);
        Answers answers = new Answers(parts.marks);
        Logins logins = new Logins(parts.minter, parts.resolver, parts.journal, flows);
        UpstreamLogin upstream = new UpstreamLogin(
                new UpstreamProvider(parts.fetcher, parts.references), flows, logins, answers, parts.profiles);
        LoginEndpoint login =
                new LoginEndpoint(flows, logins, parts.checker, new KnownBrowsers(parts.references), upstream);
        LogoutEndpoint logout = new LogoutEndpoint(parts.idTokens, logins, flows);
        AuthorizationParser parser = new AuthorizationParser(parts.idTokens);
        PushedRequests pushed = new PushedRequests(parser, parts.sealer, answers);
        AuthorizationFlow authorization = new AuthorizationFlow(
                logins,
                login,
                flows,
                new Consents(parts.references, parts.minter, parts.resolver, parts.journal),
                answers,
                new Codes(logins, parts.minter, parts.sealer, parts.journal));
        DeviceCodeEndpoint deviceCodes =
                new DeviceCodeEndpoint(parts.references, parts.minter, parts.sealer, parts.resolver, parts.journal);
        DeviceApproval device = new DeviceApproval(
                logins,
                login,
                flows,
                new DeviceRequests(parts.references, parts.sealer, parts.resolver, logins, parts.marks, parts.journal),
                parts.clock);
        Endpoint resume = request -> {
            Flow flow = flows.open(request.http().parameters().required("flow"), request);
            return switch (flow.getPurposeCase()) {
                case AUTHORIZATION -> authorization.resume(flow, request);
                case DEVICE_USER_CODE -> device.resume(flow, request);
                case LOGOUT_REDIRECT, PURPOSE_NOT_SET -> logout.resume(flow, request);
            };
        };
        Endpoint authorize =
                Flows.postedAsGet(AuthorizeEndpoint.ROUTE, new AuthorizeEndpoint(parser, pushed, authorization));
        routes.addPage(AuthorizeEndpoint.ROUTE, Pages.showingErrors(authorize), "GET", "POST")
                .addPage(
                        DeviceApproval.ROUTE,
                        Pages.showingErrors(Flows.postedAsGet(DeviceApproval.ROUTE, device::begin)),
                        "GET",
                        "POST")
                .addPage(Flows.ROUTE, Pages.showingErrors(resume), "GET", "POST")
                .addPage(LoginEndpoint.ROUTE, Pages.showingErrors(login::submit), "POST")
                .addPage(UpstreamLogin.CALLBACK_ROUTE, Pages.showingErrors(upstream::callback), "GET")
                // Not as a page, since ForgeRock's SDKs fetch it. It closes its one answer that holds a flow.
                .addGetAndPost(LogoutEndpoint.ROUTE, Pages.showingErrors(logout))
                .addPublic(Pages.STYLE_ROUTE, Pages::stylesheet)
                .add("POST", PushedRequests.ROUTE, parts.clients.guarding(pushed::push))
                .add("POST", DeviceCodeEndpoint.ROUTE, parts.clients.guarding(deviceCodes::handle));
    }
}
