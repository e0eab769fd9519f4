package dev.jeton.verifier;

import static java.util.Objects.requireNonNullElse;

import com.nimbusds.jose.util.JSONObjectUtils;
import dev.jeton.verifier.Verification.Reason;
import java.nio.ByteBuffer;
import java.text.ParseException;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/** What the feed has said, and how current that is. The feed's thread writes, and any thread reads. */
final class Denylist {
    private static final int TOKEN_ID_BYTES = 16;
    private static final int GRANT_ID_BYTES = 18;
    private static final Duration CLEANING_INTERVAL = Duration.ofMinutes(1);

    private record Holder(String user, String client) {}

    private record CutOff(long untilMs, long expiry) {}

    private record Freshness(long asOfMs, long heardAtNanos) {}

    private final IdSet tokens = new IdSet();
    private final IdSet grants = new IdSet();
    private final Map<Holder, CutOff> cutOffs = new ConcurrentHashMap<>();
    private final Set<String> withdrawnKeys = ConcurrentHashMap.newKeySet();
    private volatile Freshness freshness = new Freshness(0, 0);
    private volatile boolean everWithin;
    private long cleanedAtNanos = System.nanoTime();

    Optional<Reason> check(Verification.Valid token) {
        byte[] id = decode(token.text("jti"));
        byte[] grant = decode(token.text("authGrantId"));
        if (id.length != TOKEN_ID_BYTES || grant.length != GRANT_ID_BYTES) {
            return Optional.of(Reason.MALFORMED);
        }
        return tokens.contains(id) || grants.contains(grant) || isCutOff(token, grant)
                ? Optional.of(Reason.REVOKED)
                : Optional.empty();
    }

    private boolean isCutOff(Verification.Valid token, byte[] grant) {
        if (cutOffs.isEmpty()) {
            return false;
        }
        // Bytes 3 to 8.
        long createdAtMs = ByteBuffer.wrap(grant).getLong(1) & 0xFFFF_FFFF_FFFFL;
        return Stream.of(
                        new Holder("", ""),
                        new Holder("", token.clientId()),
                        new Holder(token.user().orElse(""), ""))
                .map(cutOffs::get)
                .anyMatch(cutOff -> cutOff != null && createdAtMs <= cutOff.untilMs());
    }

    boolean isWithdrawn(String kid) {
        return withdrawnKeys.contains(kid);
    }

    /** By both clocks, so that neither a clock that is behind nor a stream that is held up can pass for fresh. */
    boolean isWithin(Duration bound) {
        Freshness known = freshness;
        return System.currentTimeMillis() - known.asOfMs() <= bound.toMillis()
                && System.nanoTime() - known.heardAtNanos() <= bound.toNanos();
    }

    boolean wasEverWithin() {
        return everWithin;
    }

    /** An event of a kind that is not known here may be a revocation, so it is an error and not skipped. */
    void apply(String event, Map<String, Object> data) throws ParseException {
        long now = System.currentTimeMillis() / 1000;
        switch (event) {
            case "token" -> tokens.add(idIn(data, TOKEN_ID_BYTES), JSONObjectUtils.getLong(data, "exp"), now);
            case "grant" -> grants.add(idIn(data, GRANT_ID_BYTES), JSONObjectUtils.getLong(data, "exp"), now);
            case "cutoff" ->
                cutOffs.merge(
                        new Holder(Objects.toString(data.get("user"), ""), Objects.toString(data.get("client"), "")),
                        new CutOff(JSONObjectUtils.getLong(data, "untilMs"), JSONObjectUtils.getLong(data, "exp")),
                        (one, other) -> new CutOff(
                                Math.max(one.untilMs(), other.untilMs()), Math.max(one.expiry(), other.expiry())));
            case "heartbeat" -> heartbeat(data, now);
            // Nothing is ever un-revoked, so what is here still holds.
            case "snapshot" -> {}
            default -> throw new ParseException("the feed has an event that this verifier does not know: " + event, 0);
        }
    }

    private void heartbeat(Map<String, Object> data, long now) throws ParseException {
        withdrawnKeys.addAll(requireNonNullElse(JSONObjectUtils.getStringList(data, "withdrawnKeys"), List.of()));
        long asOfMs = JSONObjectUtils.getLong(data, "asOfMs");
        if (asOfMs > freshness.asOfMs()) {
            freshness = new Freshness(asOfMs, System.nanoTime());
        }
        if (isWithin(CLEANING_INTERVAL)) {
            everWithin = true;
        }
        if (System.nanoTime() - cleanedAtNanos > CLEANING_INTERVAL.toNanos()) {
            cleanedAtNanos = System.nanoTime();
            tokens.forget(now);
            grants.forget(now);
            cutOffs.values().removeIf(cutOff -> cutOff.expiry() <= now);
        }
    }

    private static byte[] idIn(Map<String, Object> data, int length) throws ParseException {
        byte[] id = decode(Objects.toString(data.get("id"), ""));
        if (id.length != length) {
            throw new ParseException("the feed has a malformed id", 0);
        }
        return id;
    }

    private static byte[] decode(String text) {
        try {
            return Base64.getUrlDecoder().decode(text);
        } catch (IllegalArgumentException e) {
            return new byte[0];
        }
    }
}
