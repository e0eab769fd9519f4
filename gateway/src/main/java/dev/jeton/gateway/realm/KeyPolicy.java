package dev.jeton.gateway.realm;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * How a realm's keys change.
 *
 * @param rotation how long a key signs, or null for as long as no operator replaces it
 * @param maxAge how long verifiers may cache the key set
 */
public record KeyPolicy(@Nullable Duration rotation, Duration maxAge) {
    /** How long a key is published before it signs: every cache's age, and time for all gateways to hear of it. */
    public Duration leadTime() {
        return maxAge.plus(maxAge.dividedBy(10)).plusSeconds(2);
    }
}
