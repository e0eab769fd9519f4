package dev.jeton.gateway.oauth.feed;

import dev.jeton.gateway.realm.Principal;
import dev.jeton.gateway.token.format.Claims;
import dev.jeton.state.store.Retention;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Tells one follower who is suspended. A suspension is a short cut-off that is repeated, so a follower that knows
 * nothing of suspensions obeys it too, and forgets it when the repeats stop.
 */
final class Suspensions {
    static final long LIFE_MS = 60_000;
    private static final long REPEAT_MS = LIFE_MS / 3;

    private final String realm;
    private Set<Principal> known = Set.of();
    private long sentAtMs;

    Suspensions(String realm) {
        this.realm = realm;
    }

    /** The data of the {@code cutoff} events that are due. */
    List<Map<String, Object>> due(Set<Principal> suspended, long nowMs) {
        if (suspended.equals(known) && (known.isEmpty() || Math.abs(nowMs - sentAtMs) < REPEAT_MS)) {
            return List.of();
        }
        // One that has ended may have become a revocation, so it holds until the feed is complete up to now.
        List<Map<String, Object>> events = Stream.concat(
                        own(suspended).map(who -> event(who, nowMs, nowMs + LIFE_MS)),
                        own(known).filter(who -> !suspended.contains(who)).map(who -> event(who, nowMs, nowMs)))
                .toList();
        known = suspended;
        sentAtMs = nowMs;
        return events;
    }

    private Stream<Principal> own(Set<Principal> all) {
        return all.stream().filter(who -> who.realm().equals(realm));
    }

    private Map<String, Object> event(Principal who, long nowMs, long endMs) {
        // The end of one covers no more than its last repeat did, since new grants may have begun.
        long untilMs = endMs > nowMs ? nowMs + Retention.SKEW_MS : sentAtMs + Retention.SKEW_MS;
        Map<String, Object> data =
                PageTexts.dataOf(who.cutOff().toBuilder().setUntilMs(untilMs).build(), Claims.seconds(endMs) + 1);
        data.put("suspended", true);
        return data;
    }
}
