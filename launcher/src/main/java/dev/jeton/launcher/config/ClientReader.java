package dev.jeton.launcher.config;

import dev.jeton.gateway.credential.Credential;
import dev.jeton.gateway.realm.Client;
import dev.jeton.gateway.realm.GrantType;
import dev.jeton.gateway.realm.TokenPolicy;
import java.util.Collections;
import java.util.EnumSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads one client. */
final class ClientReader {
    private static final List<String> KEYS = Stream.concat(
                    Stream.of(
                            "secret",
                            "secretHash",
                            "grantTypes",
                            "scopes",
                            "defaultScopes",
                            "resources",
                            "redirectUris"),
                    PolicyReader.KEYS.stream())
            .toList();

    private ClientReader() {}

    static Client read(String id, Value value, TokenPolicy realmPolicy) {
        // RFC 6749 A.1.
        if (!id.matches("[\\x20-\\x7E]{1,255}")) {
            throw value.error("a client's id must be 1 to 255 printable ASCII characters. Rename it.");
        }
        Section section = new Section(value, KEYS);
        Credential secret = Formats.credential(section, "secret").orElse(null);
        List<String> scopes = Formats.scopes(section.list("scopes"));
        return new Client(
                id,
                secret,
                grantTypes(section, secret != null),
                Collections.unmodifiableSet(new LinkedHashSet<>(scopes)),
                defaultScopes(section, scopes),
                section.get("resources").isEmpty()
                        ? null
                        : section.list("resources").stream().map(Value::text).collect(Collectors.toUnmodifiableSet()),
                section.list("redirectUris").stream().map(Formats::absoluteUri).toList(),
                PolicyReader.read(section, realmPolicy));
    }

    private static Set<GrantType> grantTypes(Section section, boolean confidential) {
        Set<GrantType> types = EnumSet.noneOf(GrantType.class);
        for (Value value : section.list("grantTypes")) {
            GrantType type = value.oneOf(List.of(GrantType.values()), GrantType::value);
            // RFC 6749 4.4.
            if (type == GrantType.CLIENT_CREDENTIALS && !confidential) {
                throw value.error("a client without a secret cannot use client_credentials. Give it a secret.");
            }
            types.add(type);
        }
        return Collections.unmodifiableSet(types);
    }

    private static List<String> defaultScopes(Section section, List<String> scopes) {
        List<String> defaults = Formats.scopes(section.list("defaultScopes"));
        for (String scope : defaults) {
            if (!scopes.contains(scope)) {
                throw section.require("defaultScopes")
                        .error("'" + scope + "' is not among the client's scopes. Add it there too.");
            }
        }
        return defaults;
    }
}
