package dev.jeton.gateway.admin.refusal;

import dev.jeton.gateway.crypto.Randomness;
import dev.jeton.gateway.token.format.References;
import java.util.Collection;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Makes the ids of refusals, and reads them back. An id is a time, a random number, and keyed hashes of those with the
 * realm and with the reason. So it tells its holder nothing, and any gateway can explain it with nothing stored.
 */
public final class RefusalIds {
    /** What an id stands for. The realm is empty if the request named none that exists. */
    public record Explained(Optional<String> realm, String reason, long timeMs) {}

    private static final Pattern FORMAT = Pattern.compile("(([0-9a-f]{8})[0-9a-f]{8})([0-9a-f]{6})([0-9a-f]{10})");
    private static final int RANDOM_BYTES = 4;
    private static final int REALM_BYTES = 3;
    private static final int REASON_BYTES = 5;

    private final References keyed;

    public RefusalIds(References keyed) {
        this.keyed = keyed;
    }

    String create(Optional<String> realm, String reason, long nowMs) {
        String stamp = HexFormat.of().toHexDigits((int) (nowMs / 1000))
                + HexFormat.of().formatHex(Randomness.bytes(RANDOM_BYTES));
        return stamp + realmTag(stamp, realm) + reasonTag(stamp, realm, reason);
    }

    /** Empty unless it is the id of a refusal in one of these realms, or in none. */
    public Optional<Explained> read(String id, Collection<String> realms) {
        Matcher parts = FORMAT.matcher(id.toLowerCase(Locale.ROOT));
        if (!parts.matches()) {
            return Optional.empty();
        }
        String stamp = parts.group(1);
        long timeMs = HexFormat.fromHexDigitsToLong(parts.group(2)) * 1000;
        return Stream.concat(realms.stream().map(Optional::of), Stream.of(Optional.<String>empty()))
                .filter(realm -> realmTag(stamp, realm).equals(parts.group(3)))
                .flatMap(realm -> Reasons.all().stream()
                        .filter(reason -> reasonTag(stamp, realm, reason).equals(parts.group(4)))
                        .map(reason -> new Explained(realm, reason, timeMs)))
                .findFirst();
    }

    private String realmTag(String stamp, Optional<String> realm) {
        return HexFormat.of().formatHex(keyed.deriveKey("refusal-realm", stamp, realm.orElse("")), 0, REALM_BYTES);
    }

    private String reasonTag(String stamp, Optional<String> realm, String reason) {
        return HexFormat.of()
                .formatHex(keyed.deriveKey("refusal-reason", stamp, realm.orElse(""), reason), 0, REASON_BYTES);
    }
}
