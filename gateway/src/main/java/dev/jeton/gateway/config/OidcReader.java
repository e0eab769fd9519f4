package dev.jeton.gateway.config;

import dev.jeton.gateway.config.yaml.Section;
import dev.jeton.gateway.config.yaml.Value;
import dev.jeton.gateway.realm.OidcPolicy;
import java.util.List;

/** Reads what a client is told about its users. */
final class OidcReader {
    static final List<String> REALM_KEYS = List.of("standardIdTokens");
    static final List<String> CLIENT_KEYS = REALM_KEYS;

    private OidcReader() {}

    static OidcPolicy read(Section section, OidcPolicy inherited) {
        return new OidcPolicy(section.get("standardIdTokens").map(Value::flag).orElse(inherited.standardIdTokens()));
    }
}
