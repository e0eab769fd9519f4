package dev.jeton.gateway.login;

import static java.util.concurrent.CompletableFuture.failedFuture;

import dev.jeton.gateway.http.ErrorCode;
import dev.jeton.gateway.http.Parameters;
import dev.jeton.gateway.http.Refusal;
import dev.jeton.gateway.http.Request;
import dev.jeton.gateway.http.Response;
import dev.jeton.gateway.oidc.Profiles;
import dev.jeton.gateway.realm.Principal;
import dev.jeton.schemas.events.Grant;
import dev.jeton.schemas.internal.Flow;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** The browser's way to the upstream provider and back. */
public final class UpstreamLogin {
    public static final String CALLBACK_ROUTE = "login/callback";

    private final UpstreamProvider provider;
    private final Flows flows;
    private final Logins logins;
    private final Answers answers;
    private final Profiles profiles;

    public UpstreamLogin(UpstreamProvider provider, Flows flows, Logins logins, Answers answers, Profiles profiles) {
        this.provider = provider;
        this.flows = flows;
        this.logins = logins;
        this.answers = answers;
        this.profiles = profiles;
    }

    CompletableFuture<Response> begin(Flow flow, Request request) {
        return provider.redirect(flow, new UpstreamState(flow, flows.seal(flow, request)), request);
    }

    /** The provider's redirect. */
    public CompletableFuture<Response> callback(Request request) {
        Parameters answer = request.http().query();
        Flow flow = flows.open(UpstreamState.sealedFlowOf(answer.required("state"), request), request);
        return Refusal.mapping(
                        () -> answers.requireOpen(flow, request), refusal -> Flows.ending(flow, refusal, request))
                .thenCompose(open -> Refusal.recovering(
                        () -> provider.identify(flow, answer, request).thenCompose(user -> signIn(user, flow, request)),
                        refusal ->
                                leadOn(refusal.asFailedProof(Principal.Kind.USER, Optional.empty()), flow, request)));
    }

    private CompletableFuture<Response> signIn(UpstreamUser user, Flow flow, Request request) {
        Grant login = logins.describe(user.name(), request)
                .setAuthTimeMs(user.authTimeMs())
                .setSealedProfile(profiles.seal(request.realm(), user.claims()))
                .build();
        return logins.start(login, flow, request);
    }

    // A decision is the app's to hear. After a fault, the user can try again.
    private CompletableFuture<Response> leadOn(Refusal refusal, Flow flow, Request request) {
        boolean decided = refusal.code() == ErrorCode.LOGIN_REQUIRED
                || (refusal.code() == ErrorCode.ACCESS_DENIED
                        && !refusal.reason().equals(UpstreamProvider.UNUSABLE));
        return decided
                ? Refusal.mapping(
                        () -> answers.refuseAnonymously(flow.getAuthorization(), refusal, request),
                        last -> Flows.ending(flow, last, request))
                : failedFuture(flows.offeringRetry(flow, refusal, request));
    }
}
