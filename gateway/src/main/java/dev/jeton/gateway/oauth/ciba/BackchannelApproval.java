package dev.jeton.gateway.oauth.ciba;

import dev.jeton.gateway.browser.flow.Flows;
import dev.jeton.gateway.browser.login.Logins;
import dev.jeton.gateway.browser.page.ConsentPage;
import dev.jeton.gateway.browser.page.Pages;
import dev.jeton.gateway.browser.page.View;
import dev.jeton.gateway.browser.signin.LoginEndpoint;
import dev.jeton.gateway.http.Request;
import dev.jeton.gateway.http.outbound.Fetcher;
import dev.jeton.gateway.oauth.polling.PendingRequest;
import dev.jeton.gateway.oauth.polling.UserAnswers;
import dev.jeton.gateway.realm.Client;
import dev.jeton.gateway.token.TokenResolver;
import dev.jeton.gateway.token.format.References;
import dev.jeton.gateway.token.format.Sealer;
import dev.jeton.http.ErrorCode;
import dev.jeton.http.Refusal;
import dev.jeton.http.Response;
import dev.jeton.schemas.events.Grant;
import dev.jeton.schemas.events.TokenKind;
import dev.jeton.schemas.internal.BackchannelRequest;
import dev.jeton.schemas.internal.Flow;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** {@code bc-approve}, where a user's link leads. The link alone approves nothing: the user whom it is for must be signed in. */
public record BackchannelApproval(
        Logins logins,
        LoginEndpoint loginPage,
        Flows flows,
        TokenResolver resolver,
        Sealer sealer,
        UserAnswers answers,
        Fetcher fetcher) {
    private record Found(BackchannelRequest stored, PendingRequest pending) {}

    public CompletableFuture<Response> begin(Request request) {
        String reference = request.http().query().required("request").strip();
        if (References.routeOf(reference).isEmpty()) {
            throw gone();
        }
        return Flows.begin(request, Flow.newBuilder().setBackchannelRequest(reference), flow -> resume(flow, request));
    }

    public CompletableFuture<Response> resume(Flow flow, Request request) {
        return find(flow.getBackchannelRequest(), request)
                .thenCompose(found -> logins.currentUser(request).thenCompose(current -> {
                    if (current.isPresent()
                            && current.get()
                                    .login()
                                    .getUser()
                                    .equals(found.stored().getUser())) {
                        return ask(found, flow, current.get(), request);
                    }
                    if (current.isPresent()
                            && Flows.wasShownTo(flow, current.get().login())) {
                        throw ErrorCode.ACCESS_DENIED.because(
                                "backchannel_other_user", "This request is for another account.");
                    }
                    return loginPage.ask(flow, request);
                }));
    }

    private CompletableFuture<Found> find(String reference, Request request) {
        return resolver.resolve(reference, request).thenApply(found -> {
            // The look-up has just held the client against the registry.
            Client client =
                    request.realm().knownClient(found.grant().getClientId()).orElse(null);
            if (!found.isActive() || !found.is(TokenKind.USER_CODE) || !found.isOf(request.realm()) || client == null) {
                throw gone();
            }
            BackchannelRequest stored = sealer.openFromStore(
                            Sealer.Purpose.BACKCHANNEL_REQUEST,
                            request.realm(),
                            found.token().getSealed())
                    .getBackchannel();
            return new Found(stored, new PendingRequest(stored.getRequest(), client));
        });
    }

    private CompletableFuture<Response> ask(Found found, Flow flow, Logins.SignedIn signedIn, Request request) {
        Grant login = signedIn.login();
        found.pending().admit(signedIn.user(), CibaGrant.TYPE);
        Optional<Flows.Decision> decision = Flows.decision(flow, login, request);
        if (decision.isPresent()) {
            return decision.get() == Flows.Decision.SWITCH_ACCOUNT
                    ? loginPage.ask(flow, request)
                    : answer(found, decision.get() == Flows.Decision.ALLOW, flow, login, request);
        }
        String message = found.stored().getBindingMessage();
        return answers.isAnswered(found.pending(), request).thenApply(answered -> {
            if (answered) {
                throw gone();
            }
            return ConsentPage.of(
                    View.of(flow, request),
                    flows.formFor(flow, login, request),
                    login.getUser(),
                    found.pending().question(),
                    Optional.of(new ConsentPage.Comparison(
                            message.isEmpty() ? "consent.backchannel" : "consent.bindingMessage", message)),
                    Optional.empty());
        });
    }

    private CompletableFuture<Response> answer(Found found, boolean allowed, Flow flow, Grant login, Request request) {
        return answers.store(found.pending(), allowed, flow, login, request).thenApply(first -> {
            if (!first) {
                throw gone();
            }
            ping(found);
            return Pages.message(
                    View.of(flow, request), allowed ? "backchannel.allowed" : "backchannel.denied", Optional.empty());
        });
    }

    // CIBA 10.2. The user does not wait for it, and it is tried once: a client that hears nothing can poll.
    private void ping(Found found) {
        BackchannelRequest stored = found.stored();
        found.pending()
                .client()
                .delegation()
                .pingUri()
                .filter(url -> !stored.getNotificationToken().isEmpty())
                .ifPresent(url -> {
                    var unused = fetcher.post(
                            url, stored.getNotificationToken(), Map.of("auth_req_id", stored.getAuthReqId()));
                });
    }

    private static Refusal gone() {
        return ErrorCode.INVALID_REQUEST.because("backchannel_gone", "This request has expired, or has been answered.");
    }
}
