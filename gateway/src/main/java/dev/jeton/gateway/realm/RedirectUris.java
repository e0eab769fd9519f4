package dev.jeton.gateway.realm;

import static java.util.Objects.requireNonNullElse;

import dev.jeton.verifier.internal.Uris;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The addresses that a client has registered. A request must name one of them (RFC 9700 2.1), though in any spelling
 * that RFC 3986 calls equal. The browser is sent to the registered spelling, so the request chooses no more than a
 * port.
 */
public record RedirectUris(List<String> registered, AnyPort anyPort) {
    /** Where the port may differ from the registered one, as a native app needs (RFC 8252 7.3). */
    public enum AnyPort {
        NEVER,
        /** At 127.0.0.1 and [::1], and at a localhost that is registered without a port. */
        LOOPBACK,
        /** At any localhost too. */
        LOOPBACK_AND_LOCALHOST
    }

    private static final Pattern LOOPBACK =
            Pattern.compile("(?i)(http://(?:127\\.0\\.0\\.1|\\[::1]|(localhost)))(:\\d{1,5})?([/?].*)?");

    /** Whether this host, as a URL spells it, is the caller's own machine. */
    public static boolean isLoopbackHost(String host) {
        return host.matches("(?i)localhost|127(\\.\\d++){3}|\\[::1]");
    }

    public static boolean areEqual(String one, String other) {
        return Uris.normaliseKeepingDots(one).equals(Uris.normaliseKeepingDots(other));
    }

    /** Where to send a browser for which a request names {@code given}. Empty if that is not registered. */
    public Optional<String> resolve(String given) {
        if (registered.contains(given)) {
            return Optional.of(given);
        }
        String wanted = Uris.normaliseKeepingDots(given);
        Matcher loopback = LOOPBACK.matcher(given);
        Optional<String> port =
                loopback.matches() ? Optional.of(requireNonNullElse(loopback.group(3), "")) : Optional.empty();
        List<String> candidates = registered.stream()
                .map(uri -> port.map(chosen -> withPort(uri, chosen)).orElse(uri))
                .toList();
        return candidates.contains(given)
                ? Optional.of(given)
                : candidates.stream()
                        .filter(uri -> Uris.normaliseKeepingDots(uri).equals(wanted))
                        .findFirst();
    }

    private String withPort(String uri, String port) {
        Matcher parts = LOOPBACK.matcher(uri);
        boolean free = parts.matches()
                && switch (anyPort) {
                    case NEVER -> false;
                    case LOOPBACK -> parts.group(2) == null || parts.group(3) == null;
                    case LOOPBACK_AND_LOCALHOST -> true;
                };
        return free ? parts.group(1) + port + requireNonNullElse(parts.group(4), "") : uri;
    }
}
