package dev.jeton.gateway.authentication.secret;

import java.net.InetAddress;
import java.util.Optional;

/**
 * Who presents a password or secret, as far as a throttle can tell callers apart.
 *
 * @param knownBrowser the id of the browser, if this user has signed in with it before
 */
public record Caller(InetAddress address, Optional<String> knownBrowser) {
    public static Caller at(InetAddress address) {
        return new Caller(address, Optional.empty());
    }
}
