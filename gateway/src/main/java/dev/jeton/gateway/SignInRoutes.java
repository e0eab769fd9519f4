package dev.jeton.gateway;

import dev.jeton.gateway.browser.flow.AnsweredRequests;
import dev.jeton.gateway.browser.flow.Callbacks;
import dev.jeton.gateway.browser.flow.Flows;
import dev.jeton.gateway.browser.flow.PageRoutes;
import dev.jeton.gateway.browser.login.Logins;
import dev.jeton.gateway.browser.page.Assets;
import dev.jeton.gateway.browser.page.Pages;
import dev.jeton.gateway.browser.signin.KnownBrowsers;
import dev.jeton.gateway.browser.signin.LoginEndpoint;
import dev.jeton.gateway.browser.upstream.UpstreamLogin;
import dev.jeton.gateway.browser.upstream.UpstreamProvider;
import dev.jeton.gateway.http.Endpoint;
import dev.jeton.gateway.http.Routes;
import dev.jeton.gateway.oauth.account.AccountPage;
import dev.jeton.gateway.oauth.ciba.BackchannelApproval;
import dev.jeton.gateway.oauth.ciba.BackchannelEndpoint;
import dev.jeton.gateway.oauth.ciba.BackchannelParser;
import dev.jeton.gateway.oauth.ciba.Webhook;
import dev.jeton.gateway.oauth.code.AuthorizationFlow;
import dev.jeton.gateway.oauth.code.AuthorizationParser;
import dev.jeton.gateway.oauth.code.AuthorizeEndpoint;
import dev.jeton.gateway.oauth.code.Codes;
import dev.jeton.gateway.oauth.code.Consents;
import dev.jeton.gateway.oauth.code.PushedRequests;
import dev.jeton.gateway.oauth.device.DeviceApproval;
import dev.jeton.gateway.oauth.device.DeviceCodeEndpoint;
import dev.jeton.gateway.oauth.device.DeviceRequests;
import dev.jeton.gateway.oauth.hybrid.FrontChannelTokens;
import dev.jeton.gateway.oauth.logout.LogoutEndpoint;
import dev.jeton.gateway.oauth.polling.UserAnswers;
import dev.jeton.gateway.oauth.requestobject.RequestObjects;
import dev.jeton.schemas.internal.Flow;

/** The endpoints that browsers visit, and those that start such a visit. */
final class SignInRoutes {
    private final Components components;
    private final Flows flows;
    private final AnsweredRequests answers;
    private final RequestObjects requestObjects;
    private final Logins logins;
    private final UserAnswers userAnswers;
    private final UpstreamLogin upstream;
    private final LoginEndpoint login;

    private SignInRoutes(Components components) {
        this.components = components;
        flows = new Flows(components.sealer, new Callbacks(components.backend.keys()::keys));
        answers = new AnsweredRequests(components.replayGuard);
        requestObjects = new RequestObjects(components.fetcher);
        logins = new Logins(components.minter, components.resolver, components.tokenLog, flows, components.users);
        userAnswers = new UserAnswers(
                components.references, components.terms, logins, components.replayGuard, components.tokenLog);
        upstream = new UpstreamLogin(
                new UpstreamProvider(components.fetcher, components.references),
                flows,
                logins,
                answers,
                components.profiles,
                components.aliases);
        login = new LoginEndpoint(
                flows, logins, components.passwords, new KnownBrowsers(components.references), upstream);
    }

    static void addTo(Routes routes, Components components) {
        new SignInRoutes(components).addAllTo(routes);
    }

    private void addAllTo(Routes routes) {
        AuthorizationFlow authorization = addAuthorization(routes);
        DeviceApproval device = addDevice(routes);
        BackchannelApproval backchannel = addBackchannel(routes);
        LogoutEndpoint logout = addLogout(routes);
        AccountPage account = new AccountPage(logins, login, flows, components.applications);
        addFirstPage(routes, PageRoutes.ACCOUNT, account::begin);
        Endpoint resume = request -> {
            Flow flow = flows.open(request.http().parameters().required("flow"), request);
            return switch (flow.getPurposeCase()) {
                case AUTHORIZATION -> authorization.resume(flow, request);
                case DEVICE_USER_CODE -> device.resume(flow, request);
                case BACKCHANNEL_REQUEST -> backchannel.resume(flow, request);
                case ACCOUNT -> account.resume(flow, request);
                case LOGOUT_REDIRECT, PURPOSE_NOT_SET -> logout.resume(flow, request);
            };
        };
        routes.addPage(PageRoutes.CONTINUE, Pages.showingErrors(resume), "GET", "POST")
                .addPage(PageRoutes.LOGIN, Pages.showingErrors(login::submit), "POST")
                .addPage(PageRoutes.UPSTREAM_CALLBACK, Pages.showingErrors(upstream::callback), "GET")
                .addPage(PageRoutes.NAMED_UPSTREAM_CALLBACK, Pages.showingErrors(upstream::callback), "GET");
        Assets.addTo(routes);
    }

    private AuthorizationFlow addAuthorization(Routes routes) {
        AuthorizationParser parser = new AuthorizationParser(components.idTokens);
        PushedRequests pushed =
                new PushedRequests(parser, components.sealer, answers, requestObjects, flows.callbacks());
        Consents consents =
                new Consents(components.references, components.minter, components.resolver, components.tokenLog);
        Codes codes = new Codes(
                logins,
                components.minter,
                components.sealer,
                components.tokenLog,
                new FrontChannelTokens(components.issuer, components.idTokens, components.fetcher));
        AuthorizationFlow authorization =
                new AuthorizationFlow(logins, login, flows, consents, answers, codes, components.subjects);
        addFirstPage(
                routes,
                PageRoutes.AUTHORIZE,
                new AuthorizeEndpoint(parser, pushed, authorization, requestObjects, flows.callbacks()));
        routes.add("POST", PushedRequests.ROUTE, components.clients.guarding(pushed::push));
        return authorization;
    }

    private DeviceApproval addDevice(Routes routes) {
        DeviceCodeEndpoint codes = new DeviceCodeEndpoint(
                components.references, components.minter, components.sealer, components.resolver, components.tokenLog);
        DeviceRequests requests =
                new DeviceRequests(components.references, components.sealer, components.resolver, userAnswers);
        DeviceApproval approval = new DeviceApproval(logins, login, flows, requests, components.clock);
        addFirstPage(routes, PageRoutes.DEVICE, approval::begin);
        routes.add("POST", DeviceCodeEndpoint.ROUTE, components.clients.guarding(codes::handle));
        return approval;
    }

    private BackchannelApproval addBackchannel(Routes routes) {
        BackchannelEndpoint requests = new BackchannelEndpoint(
                new BackchannelParser(
                        requestObjects, components.replayGuard, components.idTokens, components.directories),
                components.references,
                components.minter,
                components.tokenLog,
                new Webhook(components.fetcher));
        BackchannelApproval approval = new BackchannelApproval(
                logins, login, flows, components.resolver, components.sealer, userAnswers, components.fetcher);
        addFirstPage(routes, PageRoutes.BACKCHANNEL, approval::begin);
        routes.add(
                "POST",
                BackchannelEndpoint.ROUTE,
                BackchannelEndpoint.withPlainErrors(components.clients.guarding(requests::handle)));
        return approval;
    }

    private LogoutEndpoint addLogout(Routes routes) {
        LogoutEndpoint logout = new LogoutEndpoint(components.idTokens, logins, flows);
        // Not added as a page, since ForgeRock's SDKs fetch it. It closes its one answer that holds a flow to other
        // origins.
        routes.addGetAndPost(PageRoutes.LOGOUT, Pages.showingErrors(logout));
        return logout;
    }

    private static void addFirstPage(Routes routes, String route, Endpoint page) {
        routes.addPage(route, Pages.showingErrors(PageRoutes.postedAsGet(route, page)), "GET", "POST");
    }
}
