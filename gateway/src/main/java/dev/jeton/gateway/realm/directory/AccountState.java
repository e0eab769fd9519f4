package dev.jeton.gateway.realm.directory;

import static java.util.Objects.requireNonNullElse;

import com.unboundid.ldap.sdk.Entry;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads the attributes by which the common directories identify an entry, and say that its account is off. */
final class AccountState {
    private static final List<String> ID_ATTRIBUTES = List.of("entryUUID", "objectGUID", "nsUniqueId");
    /** Those of OpenLDAP's password policy and of PingDS, of Active Directory, and of 389. */
    private static final List<String> PASSWORD_TIMES = List.of("pwdChangedTime", "pwdLastSet", "pwdUpdateTime");

    static final List<String> ATTRIBUTES = Stream.concat(
                    Stream.concat(ID_ATTRIBUTES.stream(), PASSWORD_TIMES.stream()),
                    Stream.of(
                            "userAccountControl",
                            "accountExpires",
                            "pwdAccountLockedTime",
                            "nsAccountLock",
                            "ds-pwp-account-disabled",
                            "inetUserStatus"))
            .toList();

    private static final long AD_DISABLED = 2;
    /** Active Directory counts in 100 ns since 1601. */
    private static final long AD_TICKS_PER_MS = 10_000;

    private static final long AD_EPOCH_MS = -11_644_473_600_000L;
    /** OpenLDAP's lock without an end. Any other follows wrong passwords, with which anyone could sign a user out. */
    private static final String LOCKED_FOR_GOOD = "000001010000";

    private AccountState() {}

    static String idOf(Entry entry) {
        return ID_ATTRIBUTES.stream()
                .map(entry::getAttributeValueBytes)
                .filter(Objects::nonNull)
                .findFirst()
                .map(Base64.getEncoder()::encodeToString)
                .orElse(entry.getDN().toLowerCase(Locale.ROOT));
    }

    static String passwordStampOf(Entry entry) {
        return PASSWORD_TIMES.stream()
                .map(attribute -> textIn(entry, attribute))
                .collect(Collectors.joining());
    }

    static boolean isDisabled(Entry entry, long nowMs) {
        long expires = numberIn(entry, "accountExpires");
        return (numberIn(entry, "userAccountControl") & AD_DISABLED) != 0
                || (expires > 0 && AD_EPOCH_MS + expires / AD_TICKS_PER_MS <= nowMs)
                || textIn(entry, "pwdAccountLockedTime").startsWith(LOCKED_FOR_GOOD)
                || textIn(entry, "nsAccountLock").equalsIgnoreCase("true")
                || textIn(entry, "ds-pwp-account-disabled").equalsIgnoreCase("true")
                || textIn(entry, "inetUserStatus").equalsIgnoreCase("inactive");
    }

    private static long numberIn(Entry entry, String attribute) {
        return requireNonNullElse(entry.getAttributeValueAsLong(attribute), 0L);
    }

    private static String textIn(Entry entry, String attribute) {
        return requireNonNullElse(entry.getAttributeValue(attribute), "");
    }
}
