package dev.jeton.gateway.browser.upstream;

import static java.util.concurrent.CompletableFuture.failedFuture;

import dev.jeton.gateway.browser.flow.AnsweredRequests;
import dev.jeton.gateway.browser.flow.FlowErrors;
import dev.jeton.gateway.browser.flow.Flows;
import dev.jeton.gateway.browser.login.Logins;
import dev.jeton.gateway.http.Request;
import dev.jeton.gateway.realm.Upstream;
import dev.jeton.gateway.token.identity.Profiles;
import dev.jeton.http.ErrorCode;
import dev.jeton.http.Parameters;
import dev.jeton.http.Refusal;
import dev.jeton.http.Response;
import dev.jeton.schemas.events.Grant;
import dev.jeton.schemas.internal.Flow;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** The browser's way to the upstream provider and back. */
public final class UpstreamLogin {

    private final UpstreamProvider provider;
    private final Flows flows;
    private final Logins logins;
    private final AnsweredRequests answers;
    private final Profiles profiles;
    private final Aliases aliases;

    public UpstreamLogin(
            UpstreamProvider provider,
            Flows flows,
            Logins logins,
            AnsweredRequests answers,
            Profiles profiles,
            Aliases aliases) {
        this.aliases = aliases;
        this.provider = provider;
        this.flows = flows;
        this.logins = logins;
        this.answers = answers;
        this.profiles = profiles;
    }

    /** Sends the browser to the provider with this id. */
    public CompletableFuture<Response> begin(String id, Flow flow, Request request) {
        return send(id, flow, Logins.hadLogin(request), request);
    }

    /** Sends a user who is signed in back to their provider, which decides what more to ask for the app's {@code acr_values}. */
    public CompletableFuture<Response> stepUp(Upstream upstream, Flow flow, Request request) {
        return send(upstream.id(), flow, false, request);
    }

    private CompletableFuture<Response> send(String id, Flow flow, boolean anew, Request request) {
        Flow away = flow.toBuilder().setUpstream(id).build();
        return provider.redirect(away, new UpstreamState(away, flows.seal(away, request)), anew, request);
    }

    /** The provider's redirect. */
    public CompletableFuture<Response> callback(Request request) {
        Parameters answer = request.http().query();
        Flow flow = flows.open(UpstreamState.sealedFlowOf(answer.required("state"), request), request);
        return Refusal.mapping(
                        () -> answers.requireOpen(flow, request),
                        refusal -> flows.errors().reportToApp(flow, refusal, request))
                .thenCompose(open -> Refusal.recovering(
                        () -> provider.identify(flow, answer, request).thenCompose(user -> signIn(user, flow, request)),
                        refusal -> leadOn(refusal.asFailedProof(Refusal.Party.USER, Optional.empty()), flow, request)));
    }

    private CompletableFuture<Response> signIn(UpstreamUser user, Flow flow, Request request) {
        Grant login = logins.newLogin(user.name(), request)
                .setAuthTimeMs(user.authTimeMs())
                .addAllAliases(aliases.of(user, UpstreamProvider.upstreamOf(flow, request), request.realm()))
                .setSealedProfile(profiles.seal(request.realm(), user.claims()))
                .build();
        return logins.start(login, flow, request);
    }

    // Sends a decision, such as the user's cancelling, to the app. After a fault it offers the user another try.
    private CompletableFuture<Response> leadOn(Refusal refusal, Flow flow, Request request) {
        boolean decided = refusal.code() == ErrorCode.LOGIN_REQUIRED
                || (refusal.code() == ErrorCode.ACCESS_DENIED
                        && !refusal.reason().equals(UpstreamProvider.UNUSABLE));
        return decided
                ? Refusal.mapping(
                        () -> answers.refuseAnonymously(flow.getAuthorization(), refusal, request),
                        last -> flows.errors().reportToApp(flow, last, request))
                : failedFuture(FlowErrors.offeringRetry(flow, flows.seal(flow, request), refusal, request));
    }
}
