package dev.jeton.gateway.config;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.nimbusds.jose.JWSAlgorithm;
import dev.jeton.gateway.config.yaml.Section;
import dev.jeton.gateway.config.yaml.Value;
import dev.jeton.gateway.crypto.Credential;
import dev.jeton.gateway.crypto.SlowHash;
import dev.jeton.gateway.realm.Client;
import dev.jeton.gateway.realm.ClientPolicy;
import dev.jeton.gateway.realm.ConsoleClient;
import dev.jeton.gateway.realm.JwtStyle;
import dev.jeton.gateway.realm.KeyPolicy;
import dev.jeton.gateway.realm.Protection;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.realm.RuntimeClients;
import dev.jeton.gateway.realm.SecurityProfile;
import dev.jeton.gateway.realm.SignIn;
import dev.jeton.gateway.realm.Upstream;
import dev.jeton.gateway.realm.User;
import dev.jeton.verifier.internal.Uris;
import java.net.URI;
import java.time.Duration;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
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
                            "jwksMaxAge",
                            "administrators",
                            "maxReplicationLag",
                            "removalGracePeriod",
                            "clientCaFile",
                            DetailsReader.REALM_KEY),
                    ProtectionReader.REALM_KEYS,
                    OidcReader.REALM_KEYS,
                    PolicyReader.KEYS,
                    SignInReader.KEYS,
                    RevocationReader.KEYS,
                    StrangerReader.KEYS)
            .flatMap(List::stream)
            .toList();

    /** The most bytes of a realm's client and user names. They must fit in one Kafka record, with those being removed. */
    private static final int MAX_NAME_BYTES = 256 << 10;

    private static final Duration LONGEST_REMOVAL_GRACE = Duration.ofDays(3650);

    private static final String DIRECTORY_PREFIX = "ldap:";

    private RealmReader() {}

    static Realm read(String name, Value value, URI publicUrl) {
        if (!name.matches("[A-Za-z0-9][A-Za-z0-9._-]{0,63}")) {
            throw value.error(
                    "a realm's name goes into URLs. Use up to 64 letters, digits, dots, dashes and underscores.");
        }
        Section section = new Section(value, KEYS);
        Realm bare = withoutNames(name, section, publicUrl);
        if (bare.profile() == SecurityProfile.FAPI2) {
            Fapi2Rules.checkRealm(section, bare);
        }
        Map<String, Client> clients = new LinkedHashMap<>();
        section.entries("clients").forEach((id, client) -> clients.put(id, ClientReader.read(id, client, bare)));
        Map<String, User> users = new LinkedHashMap<>();
        section.entries("users").forEach((username, user) -> {
            if (bare.jwt().subjectFormat() == JwtStyle.SubjectFormat.PLAIN && clients.containsKey(username)) {
                throw user.error(
                        "a client has this name too, and with subjectFormat: plain each could pose as the other. Rename one.");
            }
            users.put(username, user(username, user));
        });
        if (Stream.concat(clients.keySet().stream(), users.keySet().stream())
                        .mapToInt(key -> key.getBytes(UTF_8).length + 3)
                        .sum()
                > MAX_NAME_BYTES) {
            throw value.error(
                    "the names of its clients and users exceed 256 KiB in all. Use an upstream provider for so many users.");
        }
        checkAgainstProviders(section, clients, bare.signIn());
        if (!bare.administrators().isEmpty()) {
            clients.put(ConsoleClient.ID, ConsoleClient.of(publicUrl));
        }
        return bare.withNames(Collections.unmodifiableMap(clients), Collections.unmodifiableMap(users));
    }

    private static Realm withoutNames(String name, Section section, URI publicUrl) {
        Protection protection = ProtectionReader.read(section, Protection.NONE);
        ClientPolicy.Defaults defaults = new ClientPolicy.Defaults(
                PolicyReader.read(section, PolicyReader.DEFAULTS, protection), protection, OidcReader.ofRealm(section));

        SignIn signIn = SignInReader.read(section, protection);
        String baseUrl = publicUrl + Realm.basePath(name);
        return new Realm(
                name,
                section.get("issuer").map(Formats::baseUrl).map(URI::toString).orElse(baseUrl),
                baseUrl,
                style(section),
                signIn,
                keys(section),
                section.get("maxReplicationLag")
                        .map(lag -> Formats.duration(lag, Duration.ofSeconds(2), Duration.ofDays(7)))
                        .orElse(null),
                section.get("removalGracePeriod")
                        .map(grace -> Formats.duration(grace, Duration.ZERO, LONGEST_REMOVAL_GRACE))
                        .orElse(Duration.ZERO),
                RevocationReader.read(section),
                administrators(section, section.entries("users").keySet(), signIn),
                Map.of(),
                Map.of(),
                StrangerReader.read(section, defaults),
                RuntimeClients.NONE);
    }

    private static void checkAgainstProviders(Section section, Map<String, Client> clients, SignIn signIn) {
        Stream.of("clients", "users")
                .forEach(key -> section.entries(key).forEach((name, value) -> {
                    if (signIn.upstreamOf(name).isPresent()) {
                        throw value.error("an upstream provider's user could have this name. Rename it.");
                    }
                }));
        List<String> issuers = signIn.upstreams().stream().map(Upstream::issuer).toList();
        section.entries("clients").forEach((id, value) -> {
            for (String issuer : requireNonNull(clients.get(id)).delegation().identityAssertionsFrom()) {
                if (issuers.stream().noneMatch(known -> Uris.areEqual(known, issuer))) {
                    throw value.error("identityAssertionsFrom has " + issuer
                            + ", which is not the issuer of one of the realm's upstream providers.");
                }
            }
        });
    }

    private static Set<String> administrators(Section section, Set<String> users, SignIn signIn) {
        Set<String> names = new HashSet<>();
        for (Value value : section.list("administrators")) {
            String name = value.text();
            // A directory's user must be marked, or a name that has left the file would pass its power to whoever has
            // it there.
            String ofDirectory = name.replaceFirst("^" + DIRECTORY_PREFIX, "");
            if (users.contains(name) || signIn.upstreamOf(name).isPresent()) {
                names.add(name);
            } else if (signIn.directory() != null
                    && name.startsWith(DIRECTORY_PREFIX)
                    && !users.contains(ofDirectory)) {
                names.add(ofDirectory);
            } else {
                throw value.error("'" + name
                        + "' is not among the realm's users. Add the user, or write an upstream provider's as "
                        + Upstream.USER_PREFIX + "name, or the directory's as " + DIRECTORY_PREFIX + "name.");
            }
        }
        return Set.copyOf(names);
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
