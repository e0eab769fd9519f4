package dev.jeton.gateway.oauth.account;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.jeton.gateway.browser.flow.Flows;
import dev.jeton.gateway.browser.flow.PageRoutes;
import dev.jeton.gateway.browser.login.Logins;
import dev.jeton.gateway.browser.page.AppView;
import dev.jeton.gateway.browser.page.ConsentPage;
import dev.jeton.gateway.browser.page.Pages;
import dev.jeton.gateway.browser.page.View;
import dev.jeton.gateway.browser.signin.LoginEndpoint;
import dev.jeton.gateway.http.Request;
import dev.jeton.gateway.realm.Client;
import dev.jeton.gateway.token.log.Applications;
import dev.jeton.gateway.token.log.Initiator;
import dev.jeton.http.Response;
import dev.jeton.schemas.events.Grant;
import dev.jeton.schemas.internal.Flow;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.FormatStyle;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** {@code account}: the apps that have access in the signed-in user's name, each with a button that ends it. */
public final class AccountPage {
    private final Logins logins;
    private final LoginEndpoint loginPage;
    private final Flows flows;
    private final Applications applications;

    public AccountPage(Logins logins, LoginEndpoint loginPage, Flows flows, Applications applications) {
        this.logins = logins;
        this.loginPage = loginPage;
        this.flows = flows;
        this.applications = applications;
    }

    public CompletableFuture<Response> begin(Request request) {
        return Flows.begin(request, Flow.newBuilder().setAccount(true), flow -> resume(flow, request));
    }

    public CompletableFuture<Response> resume(Flow flow, Request request) {
        return logins.currentUser(request).thenCompose(current -> {
            if (current.isEmpty()) {
                return loginPage.ask(flow, request);
            }
            Grant login = current.get().login();
            return endChosenApp(flow, login, request)
                    .thenCompose(ended -> applications
                            .of(login.getRealm(), login.getUser(), request.deadline())
                            .thenApply(apps -> page(apps, ended, flow, login, request)));
        });
    }

    // Only a form that this login was shown counts, which is the check against CSRF.
    private CompletableFuture<Optional<String>> endChosenApp(Flow flow, Grant login, Request request) {
        Optional<String> chosen = request.http().isPost() && Flows.wasShownTo(flow, login)
                ? request.http().form().optional("end")
                : Optional.empty();
        return chosen.map(id -> applications
                        .end(login.getRealm(), login.getUser(), id, Initiator.ACCOUNT.in(request), request.deadline())
                        .thenApply(any -> chosen.filter(same -> any)))
                .orElse(completedFuture(Optional.empty()));
    }

    private Response page(
            List<Applications.Application> apps, Optional<String> ended, Flow flow, Grant login, Request request) {
        View view = View.of(flow, request);
        Map<String, Object> fields = new HashMap<>();
        fields.put("form", flows.formFor(flow, login, request));
        fields.put("user", Pages.plain(login.getUser()));
        fields.put("ended", ended.map(id -> nameOf(id, request)));
        fields.put("apps", apps.stream().map(app -> describe(app, view)).toList());
        fields.put("logout", request.link(PageRoutes.LOGOUT));
        return Pages.render(view, 200, "account", view.text("account.title"), fields);
    }

    private static AppView describe(Applications.Application app, View view) {
        String since = DateTimeFormatter.ofLocalizedDate(FormatStyle.LONG)
                .withLocale(Locale.forLanguageTag(view.texts().language()))
                .format(Instant.ofEpochMilli(app.sinceMs()).atOffset(ZoneOffset.UTC));
        return new AppView(
                app.clientId(),
                nameOf(app.clientId(), view.request()),
                view.request()
                        .realm()
                        .knownClient(app.clientId())
                        .filter(Client::isStranger)
                        .isPresent(),
                since,
                ConsentPage.permissionsOf(app.scopes(), view));
    }

    private static String nameOf(String clientId, Request request) {
        return Pages.plain(request.realm()
                .knownClient(clientId)
                .map(client -> client.browser().name())
                .orElse(clientId));
    }
}
