package dev.jeton.verifier;

import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How strongly and how recently an API wants its user to have signed in (RFC 9470). Answer a valid token that does not
 * meet it with 401 and {@link #challenge}, and the client has its user sign in again. Immutable.
 */
public final class AuthenticationRequirement {
    private final List<String> acrValues;
    private final @Nullable Duration maxAge;

    /**
     * Describes a requirement.
     *
     * @param acrValues those of which the token's {@code acr} must be one, the preferred first. None for any
     * @param maxAge how long ago the user may have signed in, or null for any time
     * @throws IllegalArgumentException if a value has a space, a quote or a backslash, or the age is negative
     */
    public AuthenticationRequirement(List<String> acrValues, @Nullable Duration maxAge) {
        if (maxAge != null && maxAge.isNegative()) {
            throw new IllegalArgumentException("The age of a sign-in cannot be negative.");
        }
        this.acrValues = Challenge.checked("An acr value", acrValues);
        this.maxAge = maxAge;
    }

    /**
     * Checks a token. One without a user meets no requirement but an empty one.
     *
     * @param token a valid one
     * @return whether its user signed in as required
     */
    public boolean isMetBy(Verification.Valid token) {
        if (acrValues.isEmpty() && maxAge == null) {
            return true;
        }
        long ageSeconds = token.claims().get("auth_time") instanceof Number time && time.longValue() > 0
                ? System.currentTimeMillis() / 1000 - time.longValue()
                : Long.MAX_VALUE;
        return token.user().isPresent()
                && (acrValues.isEmpty() || acrValues.contains(token.text("acr")))
                && (maxAge == null || ageSeconds <= maxAge.toSeconds());
    }

    /**
     * Returns the value of {@code WWW-Authenticate} for a token that does not meet it.
     *
     * @param scheme {@code DPoP} if the request used that, and otherwise {@code Bearer}
     * @return the header's value
     */
    public String challenge(String scheme) {
        return scheme + " error=\"insufficient_user_authentication\""
                + (acrValues.isEmpty() ? "" : ", acr_values=\"" + String.join(" ", acrValues) + "\"")
                + (maxAge == null ? "" : ", max_age=\"" + maxAge.toSeconds() + "\"");
    }
}
