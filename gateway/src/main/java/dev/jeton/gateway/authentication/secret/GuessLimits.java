package dev.jeton.gateway.authentication.secret;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.jeton.gateway.crypto.FastHash;
import dev.jeton.gateway.realm.Principal;
import dev.jeton.gateway.realm.Subnet;
import java.net.InetAddress;
import java.time.Clock;
import java.time.Duration;

/**
 * Slows whoever guesses a name's password or secret, and not its owner. Thread-safe.
 *
 * <p>Each caller waits for its own failures. Strangers also share an allowance for each name, against guessing from many
 * addresses, and have one for each address, against trying many names. A browser or address from which the name has
 * proved itself before is no stranger.
 */
final class GuessLimits {
    /**
     * One try at a credential.
     *
     * @param name a hash of whose credential it is
     * @param source the known browser, or else the network
     */
    record Attempt(String name, String source, InetAddress address, boolean familiar) {
        String nameAndSource() {
            return name + " " + source;
        }

        String network() {
            return Subnet.networkOf(address);
        }
    }

    private final Throttle perSource;
    private final TokenBuckets perName;
    private final TokenBuckets perNetwork;
    private final Cache<String, Boolean> familiarNetworks = Caffeine.newBuilder()
            .maximumSize(100_000)
            .expireAfterWrite(Duration.ofDays(30))
            .build();

    GuessLimits(Clock clock) {
        perSource = new Throttle(clock);
        // More than one source can use up, which fails once a minute at length.
        perName = new TokenBuckets(20, Duration.ofSeconds(30), clock);
        perNetwork = new TokenBuckets(100, Duration.ofSeconds(1), clock);
    }

    Attempt attempt(Principal who, Caller caller) {
        // Hashed, since a name can be as long as a request.
        String name = FastHash.of(who.toString()).encoded();
        String network = Subnet.networkOf(caller.address());
        return new Attempt(
                name,
                caller.knownBrowser().orElse(network),
                caller.address(),
                caller.knownBrowser().isPresent() || familiarNetworks.getIfPresent(name + network) != null);
    }

    /** Refuses with 429 while this attempt has to wait. */
    void admit(Attempt attempt) {
        perSource.admit(attempt.nameAndSource());
        if (!attempt.familiar()) {
            Throttle.refuseFor(perName.waitFor(attempt.name()));
            Throttle.refuseFor(perNetwork.waitFor(attempt.network()));
        }
    }

    void failed(Attempt attempt) {
        perSource.failed(attempt.nameAndSource());
        if (!attempt.familiar()) {
            perName.take(attempt.name());
            // Loopback is most likely a proxy that is not in trustedProxies, and so stands for everyone.
            if (!attempt.address().isLoopbackAddress()) {
                perNetwork.take(attempt.network());
            }
        }
    }

    void succeeded(Attempt attempt) {
        familiarNetworks.put(attempt.name() + attempt.network(), true);
    }

    /**
     * Clears a user's count after the right password. A client's is never cleared, or each of its calls would give a
     * guesser at its address new tries.
     */
    void forgetFailures(Attempt attempt) {
        perSource.succeeded(attempt.nameAndSource());
    }
}
