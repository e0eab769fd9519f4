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
import java.util.function.LongSupplier;
import java.util.stream.Stream;

/** What the feed has said, and how current that is. The feed's thread writes, and any thread reads. */
final class Denylist {
    private static final int TOKEN_ID_BYTES = 16;
    private static final int GRANT_ID_BYTES = 18;
    private static final Duration CLEANING_INTERVAL = Duration.ofMinutes(1);

    /** Whose grants a cut-off ends. */
    private sealed interface Holder {}

    private record WholeRealm() implements Holder {}

    private record OfClient(String id) implements Holder {}

    private record OfUser(String name) implements Holder {}

    private record CutOff(long untilMs, long expiry) {}

    private final IdSet tokens = new IdSet();
    private final IdSet grants = new IdSet();
    private final Map<Holder, CutOff> cutOffs = new ConcurrentHashMap<>();
    private final Map<Holder, CutOff> suspensions = new ConcurrentHashMap<>();
    private final Set<String> withdrawnKeys = ConcurrentHashMap.newKeySet();
    private final FeedTime time;
    private final LongSupplier nanos;
    private volatile long forgottenUntil;
    private volatile boolean everWithin;
    private long cleanedAtNanos;

    Denylist(FeedTime time, LongSupplier nanos) {
        this.time = time;
        this.nanos = nanos;
        this.cleanedAtNanos = nanos.getAsLong();
    }

    /** Whether it would still know, had a token with this {@code exp} been revoked. Ask after {@link #check}. */
    boolean remembers(long exp) {
        return exp > forgottenUntil;
    }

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
        if (cutOffs.isEmpty() && suspensions.isEmpty()) {
            return false;
        }
        // A grant's id has its creation time in bytes 3 to 8.
        long createdAtMs = ByteBuffer.wrap(grant).getLong(1) & 0xFFFF_FFFF_FFFFL;
        return Stream.<Holder>concat(
                        Stream.of(new WholeRealm(), new OfClient(token.clientId())),
                        token.user().map(OfUser::new).stream())
                .flatMap(holder -> Stream.of(cutOffs.get(holder), suspensions.get(holder)))
                .anyMatch(cutOff -> cutOff != null && createdAtMs <= cutOff.untilMs());
    }

    boolean isWithdrawn(String kid) {
        return withdrawnKeys.contains(kid);
    }

    boolean wasEverWithin() {
        return everWithin;
    }

    /** An event of a kind that is not known here may be a revocation, so it is an error and not skipped. */
    void apply(String event, Map<String, Object> data) throws ParseException {

        switch (event) {
            case "token" ->
                tokens.add(idIn(data, TOKEN_ID_BYTES), JSONObjectUtils.getLong(data, "exp"), forgottenUntil);
            case "grant" ->
                grants.add(idIn(data, GRANT_ID_BYTES), JSONObjectUtils.getLong(data, "exp"), forgottenUntil);
            case "cutoff" -> cutOff(data);
            case "heartbeat" -> heartbeat(data);
            // Nothing is ever un-revoked, so what is here still holds.
            case "snapshot" -> {}
            default -> throw new ParseException("the feed has an event that this verifier does not know: " + event, 0);
        }
    }

    private void cutOff(Map<String, Object> data) throws ParseException {
        Holder holder = holderOf(data);
        CutOff cutOff = new CutOff(JSONObjectUtils.getLong(data, "untilMs"), JSONObjectUtils.getLong(data, "exp"));
        if (Boolean.TRUE.equals(data.get("suspended"))) {
            suspensions.put(holder, cutOff);
        } else if (!Boolean.TRUE.equals(data.get("forgotten"))) {
            cutOffs.merge(
                    holder,
                    cutOff,
                    (one, other) -> new CutOff(
                            Math.max(one.untilMs(), other.untilMs()), Math.max(one.expiry(), other.expiry())));
        }
    }

    private static Holder holderOf(Map<String, Object> data) {
        if (data.get("user") instanceof String name && !name.isEmpty()) {
            return new OfUser(name);
        }
        return data.get("client") instanceof String id && !id.isEmpty() ? new OfClient(id) : new WholeRealm();
    }

    private void heartbeat(Map<String, Object> data) throws ParseException {
        withdrawnKeys.addAll(requireNonNullElse(JSONObjectUtils.getStringList(data, "withdrawnKeys"), List.of()));
        boolean saysWhatIsForgotten = data.containsKey("forgottenUntil");
        if (saysWhatIsForgotten) {
            forgottenUntil = Math.max(forgottenUntil, JSONObjectUtils.getLong(data, "forgottenUntil"));
        }
        time.heard(JSONObjectUtils.getLong(data, "asOfMs"));
        if (time.isWithin(CLEANING_INTERVAL)) {
            everWithin = true;
        }
        suspensions.values().removeIf(suspension -> suspension.expiry() <= time.asOfMs() / 1000);
        if (nanos.getAsLong() - cleanedAtNanos > CLEANING_INTERVAL.toNanos()) {
            cleanedAtNanos = nanos.getAsLong();
            // What Jeton has forgotten, and so by no clock of this machine. A gateway of release one does not say.
            forget(saysWhatIsForgotten ? forgottenUntil : Math.max(forgottenUntil, time.surelyPassed()));
        }
    }

    private void forget(long until) {
        forgottenUntil = until;
        tokens.forget(until);
        grants.forget(until);
        cutOffs.values().removeIf(cutOff -> cutOff.expiry() <= until);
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
