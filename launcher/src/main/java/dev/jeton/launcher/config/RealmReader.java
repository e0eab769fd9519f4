package dev.jeton.launcher.config;

import com.nimbusds.jose.JWSAlgorithm;
import dev.jeton.gateway.credential.Credential;
import dev.jeton.gateway.credential.SlowHash;
import dev.jeton.gateway.realm.Client;
import dev.jeton.gateway.realm.JwtStyle;
import dev.jeton.gateway.realm.KeyPolicy;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.realm.TokenPolicy;
import dev.jeton.gateway.realm.Upstream;
import dev.jeton.gateway.realm.User;
import java.net.URI;
import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Reads one realm. */
final class RealmReader {
    private static final List<String> KEYS = Stream.of(
                    List.of(
                            "clients",
                            "users",
                            "issuer",
                            "signingAlgorithm",
                            "tokenProfile",
                            "subjectFormat",
                            "keyRotation",
                            "jwksMaxAge"),
                    PolicyReader.KEYS,
                    SignInReader.KEYS)
            .flatMap(List::stream)
            .toList();

    private RealmReader() {}

    static Realm read(String name, Value value, URI publicUrl) {
        if (!name.matches("[A-Za-z0-9][A-Za-z0-9._-]{0,63}")) {
            throw value.error(
                    "a realm's name goes into URLs. Use up to 64 letters, digits, dots, dashes and underscores.");
        }
        Section section = new Section(value, KEYS);
        JwtStyle style = style(section);
        TokenPolicy policy = PolicyReader.read(section, PolicyReader.DEFAULTS);
        Map<String, Client> clients = new LinkedHashMap<>();
        section.entries("clients").forEach((id, client) -> clients.put(id, ClientReader.read(id, client, policy)));
        Map<String, User> users = new LinkedHashMap<>();
        section.entries("users").forEach((username, user) -> {
            if (style.subjectFormat() == JwtStyle.SubjectFormat.PLAIN && clients.containsKey(username)) {
                throw user.error(
                        "a client has this name too, and with subjectFormat: plain each could pose as the other. Rename one.");
            }
            users.put(username, user(username, user));
        });
        String baseUrl = publicUrl + Realm.basePath(name);
        String issuer =
                section.get("issuer").map(Formats::baseUrl).map(URI::toString).orElse(baseUrl);
        return new Realm(
                name,
                issuer,
                baseUrl,
                style,
                SignInReader.read(section),
                keys(section),
                Collections.unmodifiableMap(clients),
                Collections.unmodifiableMap(users));
    }

    private static JwtStyle style(Section section) {
        return new JwtStyle(
                section.get("signingAlgorithm")
                        .map(value -> value.oneOf(JwtStyle.ALGORITHMS, JWSAlgorithm::getName))
                        .orElse(JWSAlgorithm.ES256),
                section.get("tokenProfile")
                        .map(value -> value.oneOf(List.of(JwtStyle.Profile.values())))
                        .orElse(JwtStyle.Profile.AM),
                section.get("subjectFormat")
                        .map(value -> value.oneOf(List.of(JwtStyle.SubjectFormat.values())))
                        .orElse(JwtStyle.SubjectFormat.COMPOUND));
    }

    private static KeyPolicy keys(Section section) {
        return new KeyPolicy(
                Formats.lifetimeOrNever(section, "keyRotation", Duration.ofDays(90)),
                section.get("jwksMaxAge")
                        .map(value -> Formats.duration(value, Duration.ofSeconds(1), Duration.ofDays(1)))
                        .orElse(Duration.ofMinutes(5)));
    }

    private static User user(String name, Value value) {
        if (!name.matches("\\P{Cc}{1,255}") || name.startsWith(Upstream.USER_PREFIX)) {
            throw value.error(
                    "a user's name must be 1 to 255 characters, with no control character, and not start with "
                            + Upstream.USER_PREFIX + ". Rename it.");
        }
        Section section = new Section(value, List.of("password", "passwordHash", "claims"));
        Credential password = Formats.credential(section, "password")
                .orElseThrow(() -> section.error("the user has no password. Add password or passwordHash."));
        if (section.get("passwordHash").isPresent() && !(password instanceof SlowHash)) {
            throw section.require("passwordHash")
                    .error("a password needs a slow hash. Make one with 'jeton hash-secret'.");
        }
        return new User(
                name, password, section.get("claims").map(Value::jsonObject).orElse(Map.of()));
    }
}
