package dev.jeton.gateway.oauth.feed;

import static dev.jeton.gateway.oauth.feed.PageTexts.event;

import dev.jeton.gateway.keys.KeySet;
import dev.jeton.gateway.realm.Principal;
import dev.jeton.gateway.token.format.Claims;
import dev.jeton.http.Response;
import dev.jeton.state.query.DenialLog;
import dev.jeton.state.store.Retention;
import java.time.Clock;
import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/** One follower's stream. It is asked for one chunk at a time. */
final class Follower {
    /**
     * What all followers of a gateway share.
     *
     * @param heartbeatGap how long a follower with no news goes without a heartbeat, at the least
     */
    record Feed(
            DenialLog log,
            PageTexts texts,
            Supplier<KeySet> keys,
            Supplier<Set<Principal>> suspended,
            Supplier<Duration> heartbeatGap,
            Clock clock) {}

    private final Feed feed;
    private final String realm;
    private final Suspensions suspensions;
    private final Map<Integer, Long> completeUpToMs = new HashMap<>();
    private DenialLog.Position position;
    private boolean caughtUp;
    private long forgottenUntilMs;
    private OptionalLong sentAtNanos = OptionalLong.empty();

    Follower(Feed feed, DenialLog.Position start, String realm) {
        this.feed = feed;
        this.suspensions = new Suspensions(realm);
        this.position = start;
        this.realm = realm;
    }

    /** The next chunk, which is empty if there is neither news nor a heartbeat due. */
    CompletableFuture<Response.Chunk> next() {
        return feed.log().read(position).thenApply(this::render);
    }

    private Response.Chunk render(DenialLog.Page page) {
        PageTexts.Digest digest = feed.texts().of(page, realm);
        long now = feed.clock().millis();
        StringBuilder text = new StringBuilder();
        noteForgetting(text, digest.forgottenUntilMs(), now);
        suspensions.due(feed.suspended().get(), now).forEach(data -> text.append(event("cutoff", data)));
        completeUpToMs.putAll(digest.clocks());
        position = page.next();
        boolean wasCaughtUp = caughtUp;
        caughtUp |= page.recent();
        if (page.fromStart()
                || digest.denials().hasRemaining()
                || !text.isEmpty()
                || !wasCaughtUp
                || isHeartbeatDue()) {
            sentAtNanos = OptionalLong.of(System.nanoTime());
            text.append("id: ").append(digest.cursor()).append('\n').append(heartbeat());
        }
        return new Response.Chunk(
                page.fromStart() ? event("snapshot", Map.of()) : "", digest.denials(), text.toString());
    }

    private boolean isHeartbeatDue() {
        return sentAtNanos.isEmpty()
                || System.nanoTime() - sentAtNanos.getAsLong()
                        >= feed.heartbeatGap().get().toNanos();
    }

    private String heartbeat() {
        // No time until the follower has caught up: with a wrong clock, it could take an old one for current. Then the
        // oldest partition's: one that has stalled holds the whole feed back, as it must.
        long asOf = caughtUp && completeUpToMs.size() == position.offsets().size()
                ? Collections.min(completeUpToMs.values())
                : 0;
        return event(
                "heartbeat",
                Map.of(
                        "asOfMs",
                        asOf,
                        "forgottenUntil",
                        Claims.seconds(forgottenUntilMs),
                        "withdrawnKeys",
                        feed.keys().get().withdrawn(realm)));
    }

    private void noteForgetting(StringBuilder text, long untilMs, long nowMs) {
        if (untilMs > Math.max(forgottenUntilMs, nowMs + Retention.MARGIN_MS)) {
            // A wrong clock has swept denials of tokens that still live. This is for followers that ignore
            // forgottenUntil.
            text.append(event("cutoff", Map.of("untilMs", nowMs, "exp", Claims.seconds(untilMs), "forgotten", true)));
        }
        forgottenUntilMs = Math.max(forgottenUntilMs, untilMs);
    }
}
