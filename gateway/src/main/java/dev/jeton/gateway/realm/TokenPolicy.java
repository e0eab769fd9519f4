package dev.jeton.gateway.realm;

import dev.jeton.gateway.realm.claims.ClaimRules;
import dev.jeton.schemas.events.Storage;
import dev.jeton.state.store.Retention;
import java.time.Duration;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a client's new tokens are like: its realm's settings, with its own on top. Tokens that exist are judged by their
 * own form, never by this.
 *
 * @param claims added to every access token
 * @param rules for the claims that depend on the request
 */
public record TokenPolicy(
        Storage storage,
        Envelope envelope,
        Format format,
        Duration accessLifetime,
        Refresh refresh,
        Map<String, Object> claims,
        ClaimRules rules) {

    /** The storage, in the words of the configuration. */
    public String form() {
        return storage == Storage.SERVER_SIDE ? "server-side" : "client-side";
    }

    /** What an access token is handed over as. */
    public enum Format {
        STANDARD,
        MACAROON
    }

    /** What goes around a signed token. */
    public enum Envelope {
        NONE,
        ENCRYPTED,
        COMPRESSED_AND_ENCRYPTED
    }

    /** The {@code lifetime} is null for refresh tokens that never expire. */
    public record Refresh(@Nullable Duration lifetime, boolean rotate, Duration gracePeriod) {
        public long lifetimeMs() {
            return lifetime == null ? Retention.NEVER : lifetime.toMillis();
        }
    }
}
