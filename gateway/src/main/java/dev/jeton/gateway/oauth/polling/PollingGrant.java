package dev.jeton.gateway.oauth.polling;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.jeton.gateway.oauth.grant.GrantHandler;
import dev.jeton.gateway.oauth.grant.GrantRequest;
import dev.jeton.gateway.oauth.grant.Issuer;
import dev.jeton.gateway.oauth.grant.TokenResponse;
import dev.jeton.gateway.token.TokenResolver;
import dev.jeton.gateway.token.format.Sealer;
import dev.jeton.http.ErrorCode;
import dev.jeton.http.Refusal;
import dev.jeton.schemas.events.TokenKind;
import dev.jeton.schemas.internal.DeviceRequest;
import dev.jeton.schemas.internal.Sealed;
import dev.jeton.schemas.internal.Status;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** A client's polling for the user's answer (RFC 8628 3.4 and 3.5, CIBA 10.1 and 11). Thread-safe. */
public final class PollingGrant implements GrantHandler {
    /** For a client whose timer is right, but whose last request was slow to arrive. */
    private static final long POLL_TOLERANCE_MS = 500;

    private final String parameter;
    private final Sealer.Purpose purpose;
    private final Sealer sealer;
    private final TokenResolver resolver;
    private final Issuer issuer;
    private final Cache<String, Long> lastPolls = Caffeine.newBuilder()
            .maximumSize(100_000)
            .expireAfterWrite(Duration.ofMinutes(1))
            .build();

    /** The client sends its sealed request as {@code parameter}. */
    public PollingGrant(
            String parameter, Sealer.Purpose purpose, Sealer sealer, TokenResolver resolver, Issuer issuer) {
        this.parameter = parameter;
        this.purpose = purpose;
        this.sealer = sealer;
        this.resolver = resolver;
        this.issuer = issuer;
    }

    @Override
    public CompletableFuture<TokenResponse> handle(GrantRequest request) {
        DeviceRequest asked = sealer.open(
                        purpose, request.realm(), request.form().required(parameter))
                .map(Sealed::getDevice)
                .filter(opened -> opened.getClientId().equals(request.client().id()))
                .orElseThrow(() -> Issuer.invalidGrant("unknown"));
        if (asked.getExpiresAtMs() <= request.request().nowMs()) {
            throw ErrorCode.EXPIRED_TOKEN.because("expired", "The " + parameter + " has expired.");
        }
        return resolver.resolve(asked.getAnswer(), request.request()).thenCompose(answer -> {
            if (answer.status() == Status.UNKNOWN) {
                throw stillPending(asked, request);
            }
            if (answer.is(TokenKind.DEVICE_DENIAL)) {
                throw ErrorCode.ACCESS_DENIED.because("user_denied", "The user denied the request.");
            }
            return issuer.redeemCode(
                    request, Issuer.redeemable(answer, TokenKind.DEVICE_CODE, request), Optional.empty());
        });
    }

    private Refusal stillPending(DeviceRequest asked, GrantRequest request) {
        long now = request.request().nowMs();
        Long last = lastPolls.asMap().put(asked.getAnswer(), now);
        return last != null
                        && now - last
                                < request.realm()
                                                .signIn()
                                                .lifetimes()
                                                .devicePoll()
                                                .toMillis()
                                        - POLL_TOLERANCE_MS
                ? ErrorCode.SLOW_DOWN.because("polling_too_fast", "Poll less often.")
                : ErrorCode.AUTHORIZATION_PENDING.because("pending", "The user has not answered yet.");
    }
}
