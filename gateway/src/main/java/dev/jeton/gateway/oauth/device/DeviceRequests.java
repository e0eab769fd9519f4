package dev.jeton.gateway.oauth.device;

import com.google.protobuf.ByteString;
import dev.jeton.gateway.browser.login.Logins;
import dev.jeton.gateway.http.Request;
import dev.jeton.gateway.realm.Client;
import dev.jeton.gateway.token.TokenResolver;
import dev.jeton.gateway.token.format.Access;
import dev.jeton.gateway.token.format.Audience;
import dev.jeton.gateway.token.format.Minter;
import dev.jeton.gateway.token.format.References;
import dev.jeton.gateway.token.format.SealedTerms;
import dev.jeton.gateway.token.format.Sealer;
import dev.jeton.gateway.token.log.ReplayGuard;
import dev.jeton.gateway.token.log.TokenLog;
import dev.jeton.http.ErrorCode;
import dev.jeton.http.Refusal;
import dev.jeton.schemas.events.Grant;
import dev.jeton.schemas.events.Token;
import dev.jeton.schemas.events.TokenKind;
import dev.jeton.schemas.internal.DeviceRequest;
import dev.jeton.schemas.internal.Flow;
import dev.jeton.state.id.Route;
import dev.jeton.state.id.TokenId;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** Finds a pending request by its user code, and stores the user's answer where the device will look for it. */
public final class DeviceRequests {
    record Pending(DeviceRequest asked, Client client) {
        Access access() {
            return new Access(asked.getScopesList(), Audience.of(asked.getResourcesList()));
        }

        private List<String> markName() {
            return List.of("device", asked.getAnswer());
        }
    }

    private final References references;
    private final Sealer sealer;
    private final TokenResolver resolver;
    private final Logins logins;
    private final ReplayGuard replayGuard;
    private final TokenLog tokenLog;

    public DeviceRequests(
            References references,
            Sealer sealer,
            TokenResolver resolver,
            Logins logins,
            ReplayGuard replayGuard,
            TokenLog tokenLog) {
        this.references = references;
        this.sealer = sealer;
        this.resolver = resolver;
        this.logins = logins;
        this.replayGuard = replayGuard;
        this.tokenLog = tokenLog;
    }

    CompletableFuture<Pending> find(UserCode code, boolean onlyUnanswered, Request request) {
        TokenId id = code.id(references, request.realm());
        return resolver.find(Route.of(id), id, request).thenCompose(found -> {
            // The look-up has just held the client against the registry.
            Client client =
                    request.realm().knownClient(found.grant().getClientId()).orElse(null);
            if (!found.isActive() || client == null) {
                throw unknownCode();
            }
            Pending pending = new Pending(
                    sealer.openFromStore(
                                    Sealer.Purpose.USER_CODE,
                                    request.realm(),
                                    found.token().getSealed())
                            .getDevice(),
                    client);
            return replayGuard.isSpent(pending.markName(), request).thenApply(answered -> {
                if (answered && onlyUnanswered) {
                    throw unknownCode();
                }
                return pending;
            });
        });
    }

    CompletableFuture<Void> answer(Pending pending, boolean allowed, Flow flow, Grant login, Request request) {
        DeviceRequest asked = pending.asked();
        Route route = References.routeOf(asked.getAnswer()).orElseThrow();
        Grant grant = new SealedTerms(sealer)
                        .addTo(
                                logins.grantUnder(login, route, pending.client(), request),
                                asked.getTerms(),
                                request.realm())
                        .toBuilder()
                        .setForDevice(true)
                        .build();
        Token answer = Minter.stored(
                        allowed ? TokenKind.DEVICE_CODE : TokenKind.DEVICE_DENIAL, request.nowMs(), Duration.ZERO)
                .setId(references.idOf(asked.getAnswer()).bytes())
                .setExpiresAtMs(asked.getExpiresAtMs())
                .addAllScopes(asked.getScopesList())
                .addAllAudiences(asked.getResourcesList())
                .build();
        // The same page may send the same answer again, after a double click or a 503. The store keeps the first.
        ByteString holder = ByteString.copyFromUtf8(flow.getNonce() + allowed).concat(login.getId());
        return replayGuard
                .spend(pending.markName(), holder, asked.getExpiresAtMs(), request)
                .thenCompose(first -> {
                    if (!first) {
                        throw unknownCode();
                    }
                    return tokenLog.issue(grant, List.of(answer), request);
                });
    }

    private static Refusal unknownCode() {
        return ErrorCode.INVALID_REQUEST.because(
                "user_code", "That code is wrong, or has expired. Check it on your device.");
    }
}
