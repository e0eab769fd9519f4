package dev.jeton.gateway.realm;

import java.net.URI;
import java.time.Duration;

/**
 * How a realm reaches a user whom a client asks for over the back channel (CIBA).
 *
 * @param webhook is called with a link, and gets that to the user
 * @param webhookSecret its bearer token
 * @param lifetime the longest that a request waits for its answer
 * @param perUserPerMinute how often one client may have one user asked, at each gateway
 */
public record Backchannel(URI webhook, String webhookSecret, Duration lifetime, int perUserPerMinute) {
    /** Never the secret. */
    @Override
    public String toString() {
        return "the backchannel's webhook";
    }
}
