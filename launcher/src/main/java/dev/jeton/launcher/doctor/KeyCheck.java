package dev.jeton.launcher.doctor;

import dev.jeton.gateway.keys.KeyAdmin;
import dev.jeton.schemas.internal.KeyPurpose;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Whether the realms have keys, and those are being replaced. */
final class KeyCheck {
    private static final Duration OLD = Duration.ofDays(400);

    private KeyCheck() {}

    /** Looks at the realms that {@code configured} has, or without it, at all. */
    static void check(List<KeyAdmin.Listing> keys, Optional<Set<String>> configured, Instant now, Findings findings) {
        List<KeyAdmin.Listing> signing = keys.stream()
                .filter(key -> key.state().equals("active") && key.purpose() != KeyPurpose.ENCRYPTION)
                .filter(key ->
                        configured.map(realms -> realms.contains(key.realm())).orElse(true))
                .toList();
        for (String realm : configured.orElse(Set.of())) {
            if (signing.stream().noneMatch(key -> key.realm().equals(realm))) {
                findings.warning(
                        "The realm " + realm
                                + " has no keys, so no gateway has loaded this file. Deploy it, or name the right one with --config.");
            }
        }
        for (KeyAdmin.Listing key : signing) {
            Duration age = Duration.between(key.activeFrom(), now);
            if (age.compareTo(OLD) > 0) {
                findings.warning(
                        "The key " + key.kid() + " of the realm " + key.realm() + " has signed for " + age.toDays()
                                + " days. Replace it with 'jeton keys rotate' in the region " + key.region() + ".");
            }
        }
        findings.otherwise("The master key fits, and no signing key is older than " + OLD.toDays() + " days.");
    }
}
