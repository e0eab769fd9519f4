package dev.jeton.gateway.config;

import dev.jeton.gateway.config.yaml.Section;
import dev.jeton.gateway.config.yaml.Value;
import dev.jeton.gateway.realm.NamedHosts;
import dev.jeton.gateway.realm.RevocationPolicy;
import dev.jeton.verifier.internal.Uris;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** Reads how far a realm's revocations reach. */
final class RevocationReader {
    static final List<String> KEYS = List.of("revokeExchangedTokens", "revokeOnPasswordChange", "sharedSignals");

    private RevocationReader() {}

    static RevocationPolicy read(Section realm) {
        return new RevocationPolicy(
                realm.flag("revokeExchangedTokens"),
                realm.flag("revokeOnPasswordChange"),
                realm.get("sharedSignals").map(RevocationReader::signals));
    }

    private static RevocationPolicy.Signals signals(Value value) {
        Section section = new Section(value, List.of("pushHosts"));
        return new RevocationPolicy.Signals(new NamedHosts(section.list("pushHosts").stream()
                .map(RevocationReader::host)
                .collect(Collectors.toUnmodifiableSet())));
    }

    private static String host(Value value) {
        String host = value.text().strip().toLowerCase(Locale.ROOT);
        if (host.contains("*") || !Uris.isHostAndPort(host)) {
            throw value.error(
                    "expected a host without a scheme, a path or a wildcard, such as siem.example or 127.0.0.1:3000.");
        }
        return host;
    }
}
