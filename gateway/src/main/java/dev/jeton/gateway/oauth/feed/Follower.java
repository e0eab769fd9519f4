package dev.jeton.gateway.oauth.feed;

import dev.jeton.gateway.keys.KeySet;
import dev.jeton.gateway.realm.Principal;
import dev.jeton.gateway.token.format.Claims;
import dev.jeton.http.Json;
import dev.jeton.schemas.events.CutOff;
import dev.jeton.schemas.internal.Denial;
import dev.jeton.schemas.internal.Stored;
import dev.jeton.state.id.Base64Url;
import dev.jeton.state.query.DenialLog;
import dev.jeton.state.store.Retention;
import java.time.Clock;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/** One follower's stream. It is asked for one chunk at a time. */
final class Follower {
    private final DenialLog log;
    private final String realm;
    private final Supplier<KeySet> keys;
    private final Supplier<Set<Principal>> suspended;
    private final Suspensions suspensions;
    private final Clock clock;
    private final Map<Integer, Long> completeUpToMs = new HashMap<>();
    private DenialLog.Position position;
    private boolean caughtUp;
    private long forgottenUntilMs;

    Follower(
            DenialLog log,
            DenialLog.Position start,
            String realm,
            Supplier<KeySet> keys,
            Supplier<Set<Principal>> suspended,
            Clock clock) {
        this.suspended = suspended;
        this.suspensions = new Suspensions(realm);
        this.log = log;
        this.position = start;
        this.realm = realm;
        this.keys = keys;
        this.clock = clock;
    }

    CompletableFuture<String> next() {
        return log.read(position).thenApply(this::render);
    }

    private String render(DenialLog.Page page) {
        StringBuilder text = new StringBuilder();
        if (page.fromStart()) {
            append(text, "snapshot", Map.of());
        }
        long now = clock.millis();
        for (DenialLog.Entry entry : page.entries()) {
            Stored value = entry.value();
            if (value.hasClockMs()) {
                completeUpToMs.put(entry.partition(), value.getClockMs());
            } else if (value.hasForgottenUntilMs()) {
                noteForgetting(text, value.getForgottenUntilMs(), now);
            } else if (value.getDenial().getRealm().equals(realm)) {
                // Even if it has expired by this gateway's clock, which may be wrong.
                append(text, value.getDenial(), Claims.seconds(value.getKeepUntilMs()));
            }
        }
        suspensions.due(suspended.get(), now).forEach(data -> append(text, "cutoff", data));
        position = page.next();
        // Reports no time until the follower has caught up: with a wrong clock, it could take an old one for current.
        caughtUp |= page.recent();
        // The oldest partition's time: one that has stalled holds the whole feed back, as it must.
        long asOf = caughtUp && completeUpToMs.size() == position.offsets().size()
                ? Collections.min(completeUpToMs.values())
                : 0;
        text.append("id: ").append(Cursor.of(position)).append('\n');
        append(
                text,
                "heartbeat",
                Map.of(
                        "asOfMs",
                        asOf,
                        "forgottenUntil",
                        Claims.seconds(forgottenUntilMs),
                        "withdrawnKeys",
                        keys.get().withdrawn(realm)));
        return text.toString();
    }

    private void noteForgetting(StringBuilder text, long untilMs, long nowMs) {
        if (untilMs > Math.max(forgottenUntilMs, nowMs + Retention.MARGIN_MS)) {
            // A wrong clock has swept denials of tokens that still live. This is for followers that ignore
            // forgottenUntil.
            append(text, "cutoff", Map.of("untilMs", nowMs, "exp", Claims.seconds(untilMs), "forgotten", true));
        }
        forgottenUntilMs = Math.max(forgottenUntilMs, untilMs);
    }

    static Map<String, Object> dataOf(CutOff cutOff, long exp) {
        Map<String, Object> data = new HashMap<>(Map.of(
                "untilMs", cutOff.getUntilMs(), "exp", exp, "user", cutOff.getUser(), "client", cutOff.getClientId()));
        data.values().removeIf(""::equals);
        return data;
    }

    private static void append(StringBuilder text, Denial denial, long exp) {
        switch (denial.getPublishedCase()) {
            case TOKEN_ID -> append(text, "token", Map.of("id", Base64Url.encode(denial.getTokenId()), "exp", exp));
            case GRANT_ID -> append(text, "grant", Map.of("id", Base64Url.encode(denial.getGrantId()), "exp", exp));
            case CUT_OFF -> append(text, "cutoff", dataOf(denial.getCutOff(), exp));
            case PUBLISHED_NOT_SET -> {}
        }
    }

    private static void append(StringBuilder text, String event, Map<String, ?> data) {
        text.append("event: ")
                .append(event)
                .append("\ndata: ")
                .append(Json.text(data))
                .append("\n\n");
    }
}
