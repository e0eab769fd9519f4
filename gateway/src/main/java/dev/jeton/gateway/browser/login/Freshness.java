package dev.jeton.gateway.browser.login;

import dev.jeton.gateway.http.outbound.ForeignJwt;
import dev.jeton.schemas.events.Grant;
import dev.jeton.schemas.internal.AuthorizationRequest;
import java.time.Duration;
import java.util.Optional;

/** How recently the client wants the user to have signed in (OpenID Connect Core 3.1.2.1). */
public record Freshness(AuthorizationRequest asked) {
    /** For rounding to seconds, and for the clocks of two gateways. */
    private static final long TOLERANCE_MS = 5_000;

    /** Whether a login that was made before the request will do. */
    public boolean allows(Grant login, long nowMs) {
        return !asksForLoginPage()
                && maxAge().filter(
                                most -> login.getAuthTimeMs() == 0 || nowMs - login.getAuthTimeMs() >= most.toMillis())
                        .isEmpty();
    }

    /** Whether the user must sign in again. A browser has one login, so choosing an account means that too. */
    public boolean asksForLoginPage() {
        return asked.getPromptsList().contains("login")
                || asked.getPromptsList().contains("select_account");
    }

    /** Empty if any age will do. */
    public Optional<Duration> maxAge() {
        if (asked.getPromptsList().contains("login")) {
            return Optional.of(Duration.ZERO);
        }
        return asked.hasMaxAgeSeconds() ? Optional.of(Duration.ofSeconds(asked.getMaxAgeSeconds())) : Optional.empty();
    }

    /** Whether an upstream provider's ID token shows that it did what it was asked to at {@code askedAtMs}. */
    public boolean isShownBy(ForeignJwt idToken, long askedAtMs, long nowMs) {
        long authTimeMs = idToken.timeMs("auth_time");
        // Measures the login's age by the provider's clock, within the allowed skew, so that skew does not count as
        // age.
        long providersNowMs = Math.max(idToken.timeMs("iat"), nowMs - ForeignJwt.SKEW_MS);
        return maxAge().map(most -> authTimeMs > 0
                        && authTimeMs <= nowMs + ForeignJwt.SKEW_MS
                        && providersNowMs - authTimeMs <= nowMs - askedAtMs + most.toMillis() + TOLERANCE_MS)
                .orElse(true);
    }
}
