package dev.jeton.gateway.oauth.feed;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.jeton.gateway.token.format.Claims;
import dev.jeton.http.Json;
import dev.jeton.schemas.events.CutOff;
import dev.jeton.schemas.internal.Denial;
import dev.jeton.schemas.internal.Stored;
import dev.jeton.state.id.Base64Url;
import dev.jeton.state.query.DenialLog;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Turns the denials of a page into events, once for all of a realm's followers that get that page. Thread-safe. */
final class PageTexts {
    /**
     * What a page has for one realm.
     *
     * @param denials as events
     * @param clocks each partition's latest
     */
    record Digest(ByteBuffer denials, Map<Integer, Long> clocks, long forgottenUntilMs, String cursor) {}

    // By the page's identity, and for no longer than someone else holds it.
    private final Cache<DenialLog.Page, Map<String, Digest>> digests = Caffeine.newBuilder()
            .weakKeys()
            .maximumSize(32)
            .executor(Runnable::run)
            .build();

    Digest of(DenialLog.Page page, String realm) {
        return digests.get(page, any -> new ConcurrentHashMap<>()).computeIfAbsent(realm, any -> digest(page, realm));
    }

    private static Digest digest(DenialLog.Page page, String realm) {
        StringBuilder denials = new StringBuilder();
        Map<Integer, Long> clocks = new HashMap<>();
        long forgottenUntilMs = 0;
        for (DenialLog.Entry entry : page.entries()) {
            Stored value = entry.value();
            if (value.hasClockMs()) {
                clocks.put(entry.partition(), value.getClockMs());
            } else if (value.getDenial().getRealm().equals(realm)) {
                // Even if it has expired by this gateway's clock, which may be wrong.
                denials.append(eventOf(value.getDenial(), Claims.seconds(value.getKeepUntilMs())));
            }
            forgottenUntilMs = Math.max(forgottenUntilMs, value.getForgottenUntilMs());
        }
        return new Digest(
                ByteBuffer.wrap(denials.toString().getBytes(UTF_8)), clocks, forgottenUntilMs, Cursor.of(page.next()));
    }

    private static String eventOf(Denial denial, long exp) {
        return switch (denial.getPublishedCase()) {
            case TOKEN_ID -> event("token", Map.of("id", Base64Url.encode(denial.getTokenId()), "exp", exp));
            case GRANT_ID -> event("grant", Map.of("id", Base64Url.encode(denial.getGrantId()), "exp", exp));
            case CUT_OFF -> event("cutoff", dataOf(denial.getCutOff(), exp));
            case PUBLISHED_NOT_SET -> "";
        };
    }

    static Map<String, Object> dataOf(CutOff cutOff, long exp) {
        Map<String, Object> data = new HashMap<>(Map.of(
                "untilMs", cutOff.getUntilMs(), "exp", exp, "user", cutOff.getUser(), "client", cutOff.getClientId()));
        data.values().removeIf(""::equals);
        return data;
    }

    static String event(String name, Map<String, ?> data) {
        return "event: " + name + "\ndata: " + Json.text(data) + "\n\n";
    }
}
