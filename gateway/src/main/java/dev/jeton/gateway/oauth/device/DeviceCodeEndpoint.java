package dev.jeton.gateway.oauth.device;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.jeton.gateway.authentication.client.ClientRequest;
import dev.jeton.gateway.browser.flow.PageRoutes;
import dev.jeton.gateway.http.Request;
import dev.jeton.gateway.oauth.grant.TokenEndpoint;
import dev.jeton.gateway.oauth.polling.PendingRequest;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.token.TokenResolver;
import dev.jeton.gateway.token.format.Minter;
import dev.jeton.gateway.token.format.References;
import dev.jeton.gateway.token.format.Sealer;
import dev.jeton.gateway.token.log.TokenLog;
import dev.jeton.http.Response;
import dev.jeton.schemas.events.Grant;
import dev.jeton.schemas.events.Token;
import dev.jeton.schemas.events.TokenKind;
import dev.jeton.schemas.internal.DeviceRequest;
import dev.jeton.schemas.internal.Sealed;
import dev.jeton.schemas.internal.Status;
import dev.jeton.state.id.Route;
import dev.jeton.state.id.TokenId;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/** {@code device/code} (RFC 8628 3.1). The user code is stored. The device code is the request itself, sealed. */
public final class DeviceCodeEndpoint {
    public static final String ROUTE = "device/code";

    private final References references;
    private final Minter minter;
    private final Sealer sealer;
    private final TokenResolver resolver;
    private final TokenLog tokenLog;
    private final StartQuota quota = new StartQuota();

    public DeviceCodeEndpoint(
            References references, Minter minter, Sealer sealer, TokenResolver resolver, TokenLog tokenLog) {
        this.references = references;
        this.minter = minter;
        this.sealer = sealer;
        this.resolver = resolver;
        this.tokenLog = tokenLog;
    }

    public CompletableFuture<Response> handle(ClientRequest request) {
        TokenEndpoint.require(request.client(), DeviceGrant.TYPE);
        DeviceRequest asked = PendingRequest.read(
                request.form(),
                request,
                references.random(minter.newRoute()),
                request.realm().signIn().lifetimes().deviceCode());
        quota.admit(request.realm(), request.client());
        return unusedCode(request.request())
                .thenCompose(code -> store(code, asked, request.request())
                        .thenApply(stored -> describe(code, asked, request.realm())));
    }

    private CompletableFuture<UserCode> unusedCode(Request request) {
        UserCode code = UserCode.random();
        TokenId id = code.id(references, request.realm());
        return resolver.find(Route.of(id), id, request)
                .thenCompose(found -> found.status() == Status.UNKNOWN ? completedFuture(code) : unusedCode(request));
    }

    private CompletableFuture<Void> store(UserCode code, DeviceRequest asked, Request request) {
        Realm realm = request.realm();
        TokenId id = code.id(references, realm);
        Grant grant = minter.newClientGrant(Route.of(id), realm, asked.getClientId(), request.nowMs())
                .build();
        Token token = Minter.stored(
                        TokenKind.USER_CODE,
                        request.nowMs(),
                        realm.signIn().lifetimes().deviceCode())
                .setId(id.bytes())
                .setSealed(sealer.sealForStore(
                        Sealer.Purpose.USER_CODE, realm, Sealed.newBuilder().setDevice(asked)))
                .build();
        return tokenLog.issue(grant, List.of(token), request);
    }

    private Response describe(UserCode code, DeviceRequest asked, Realm realm) {
        Map<String, Object> body = new LinkedHashMap<>();
        body.put(
                "device_code",
                sealer.seal(
                        Sealer.Purpose.DEVICE_CODE,
                        realm,
                        Sealed.newBuilder().setDevice(asked.toBuilder().clearTerms()),
                        asked.getExpiresAtMs()));
        body.put("user_code", code.shown());
        body.put("verification_uri", realm.url(PageRoutes.DEVICE));
        body.put("verification_uri_complete", realm.url(PageRoutes.DEVICE) + "?user_code=" + code.shown());
        body.put("expires_in", realm.signIn().lifetimes().deviceCode().toSeconds());
        body.put("interval", realm.signIn().lifetimes().devicePoll().toSeconds());
        return Response.json(body);
    }
}
