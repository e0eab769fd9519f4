package dev.jeton.gateway.oauth.ciba;

import static java.util.concurrent.CompletableFuture.failedFuture;

import dev.jeton.gateway.authentication.client.ClientRequest;
import dev.jeton.gateway.http.Endpoint;
import dev.jeton.gateway.oauth.grant.TokenEndpoint;
import dev.jeton.gateway.oauth.polling.PendingRequest;
import dev.jeton.gateway.realm.Backchannel;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.realm.SignIn;
import dev.jeton.gateway.realm.claims.Identity;
import dev.jeton.gateway.token.format.MintedToken;
import dev.jeton.gateway.token.format.Minter;
import dev.jeton.gateway.token.format.References;
import dev.jeton.gateway.token.format.Sealer;
import dev.jeton.gateway.token.log.TokenLog;
import dev.jeton.http.ErrorCode;
import dev.jeton.http.Parameters;
import dev.jeton.http.Refusal;
import dev.jeton.http.Response;
import dev.jeton.schemas.events.Grant;
import dev.jeton.schemas.events.TokenKind;
import dev.jeton.schemas.internal.BackchannelRequest;
import dev.jeton.schemas.internal.DeviceRequest;
import dev.jeton.schemas.internal.Sealed;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/**
 * {@code bc-authorize} (CIBA 7). The request is stored under a reference, which only the user's link has. The client's {@code auth_req_id} says where
 * the answer will be, sealed.
 */
public final class BackchannelEndpoint {
    public static final String ROUTE = "bc-authorize";

    private final BackchannelParser parser;
    private final References references;
    private final Minter minter;
    private final Sealer sealer;
    private final TokenLog tokenLog;
    private final Webhook webhook;

    public BackchannelEndpoint(
            BackchannelParser parser, References references, Minter minter, TokenLog tokenLog, Webhook webhook) {
        this.parser = parser;
        this.references = references;
        this.minter = minter;
        this.sealer = new Sealer(references);
        this.tokenLog = tokenLog;
        this.webhook = webhook;
    }

    /** An endpoint whose errors have the members of CIBA 13 alone, as FAPI-CIBA's clients demand. Their id is still in the header. */
    public static Endpoint withPlainErrors(Endpoint endpoint) {
        return request -> Refusal.mapping(
                () -> endpoint.handle(request),
                refusal -> refusal.shownAs(shown -> Response.json(shown.code().status(), shown.parameters())));
    }

    public CompletableFuture<Response> handle(ClientRequest request) {
        TokenEndpoint.require(request.client(), CibaGrant.TYPE);
        Backchannel settings = Optional.ofNullable(request.realm().signIn().backchannel())
                .orElseThrow(() -> ErrorCode.UNAUTHORIZED_CLIENT.because(
                        "no_backchannel", "This realm takes no backchannel requests."));
        return parser.parametersOf(request).thenCompose(parameters -> {
            BackchannelRequest.Builder asked = read(parameters, settings, request);
            return parser.userIn(parameters, request)
                    .thenCompose(user -> start(asked.setUser(user.name()), user, settings, request));
        });
    }

    private BackchannelRequest.Builder read(Parameters parameters, Backchannel settings, ClientRequest request) {
        DeviceRequest pending = PendingRequest.read(
                parameters,
                request,
                references.random(minter.newRoute()),
                BackchannelParser.lifetimeIn(parameters, settings.lifetime()));
        if (!pending.getScopesList().contains(SignIn.OPENID)) {
            throw ErrorCode.INVALID_SCOPE.because("scope_not_allowed", "A backchannel request needs the scope openid.");
        }
        return BackchannelRequest.newBuilder()
                .setRequest(pending)
                .setBindingMessage(BackchannelParser.bindingMessageIn(parameters))
                .setNotificationToken(
                        request.client().delegation().pingUri().isPresent()
                                ? BackchannelParser.notificationTokenIn(parameters)
                                : "");
    }

    private CompletableFuture<Response> start(
            BackchannelRequest.Builder asked, Identity user, Backchannel settings, ClientRequest request) {
        webhook.admit(user, settings, request);
        Realm realm = request.realm();
        DeviceRequest pending = asked.getRequest();
        Duration lifetime = Duration.ofMillis(pending.getExpiresAtMs() - request.nowMs());
        String id = sealer.seal(
                Sealer.Purpose.AUTH_REQ_ID,
                realm,
                Sealed.newBuilder()
                        .setDevice(pending.toBuilder()
                                .clearScopes()
                                .clearResources()
                                .clearTerms()),
                pending.getExpiresAtMs());
        asked.setAuthReqId(asked.getNotificationToken().isEmpty() ? "" : id);

        Grant grant = minter.newClientGrant(
                        minter.newRoute(), realm, request.client().id(), request.nowMs())
                .build();
        MintedToken stored = minter.reference(
                grant,
                Minter.stored(TokenKind.USER_CODE, request.nowMs(), lifetime)
                        .setSealed(sealer.sealForStore(
                                Sealer.Purpose.BACKCHANNEL_REQUEST,
                                realm,
                                Sealed.newBuilder().setBackchannel(asked))));
        return tokenLog.issue(grant, List.of(stored.token()), request.request())
                .thenCompose(durable -> webhook.call(stored.text(), asked.build(), user, settings, request)
                        // The link may have got out all the same, and its user must not be asked for a client that is
                        // not waiting.
                        .exceptionallyCompose(failure -> tokenLog.revoke(grant, stored.token(), request.request())
                                .thenCompose(revoked -> failedFuture(failure))))
                .thenApply(sent -> Response.json(Map.of(
                        "auth_req_id",
                        id,
                        "expires_in",
                        lifetime.toSeconds(),
                        "interval",
                        realm.signIn().lifetimes().devicePoll().toSeconds())));
    }
}
