package dev.jeton.gateway.config;

import static java.util.Objects.requireNonNull;

import dev.jeton.gateway.config.text.Problem;
import dev.jeton.gateway.config.yaml.Section;
import dev.jeton.gateway.config.yaml.Source;
import dev.jeton.gateway.config.yaml.Value;
import dev.jeton.gateway.crypto.Credential;
import dev.jeton.gateway.realm.Client;
import dev.jeton.gateway.realm.ClientRules;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.realm.Upstream;
import dev.jeton.http.ErrorCode;
import java.net.URI;
import java.time.Duration;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a client that came as JSON, with the keys and the rules of the configuration. Each refusal names its key. */
public final class ClientJson implements ClientRules {
    private static final Set<String> WORD_LISTS = Set.of("scopes", "defaultScopes");
    private static final Set<String> LISTS = Set.of(
            "grantTypes",
            "resources",
            "redirectUris",
            "postLogoutRedirectUris",
            "allowedOrigins",
            "requestUris",
            "responseTypes",
            "authorizationDetailsTypes",
            "assertionIssuers",
            "workloads",
            "userClaims",
            "identityAssertionsFrom");
    private static final Set<String> FLAGS = Set.of(
            "requireDpop",
            "certificateBoundTokens",
            "requirePkce",
            "privateKeyJwt",
            "standardIdTokens",
            "claimsParameter",
            "signUserinfo",
            "requireSignedRequests",
            "skipConsent",
            "requirePushedRequests",
            "claimsInIdToken",
            "encryptTokens",
            "compressTokens",
            "rotateRefreshTokens");

    @Override
    public Client read(String id, Map<String, Object> settings, List<Credential> secrets, Realm realm) {
        return refusing(
                () -> ClientReader.read(id, new Section(Source.ofJson(settings), ClientReader.KEYS), secrets, realm));
    }

    /** Refuses an id that no client may have. */
    public static void checkId(String id) {
        Value where =
                requireNonNull(Source.ofJson(Map.of("clientId", id)).entries().get("clientId"));
        refusing(() -> {
            ClientReader.checkId(id, where);
            if (Upstream.isUsersName(id)) {
                throw where.error("an upstream provider's user could have this name. Choose another.");
            }
            return id;
        });
    }

    /**
     * Gives a client's members their proper spelling and form, as in a list for a single scope. A null stays a null.
     *
     * @param otherKeys those that the caller reads itself. Like the secrets, they are handed back as they came
     */
    public static Map<String, @Nullable Object> normalise(
            Map<String, ? extends @Nullable Object> given, List<String> otherKeys) {
        List<String> keys =
                Stream.concat(ClientReader.KEYS.stream(), otherKeys.stream()).toList();
        return refusing(() -> {
            Map<String, @Nullable Object> normal = new LinkedHashMap<>();
            Iterator<? extends @Nullable Object> asGiven = given.values().iterator();
            new Section(Source.ofJson(given), keys).all().forEach((key, value) -> {
                Object raw = asGiven.next();
                boolean isSetting = !otherKeys.contains(key) && !ClientReader.SECRET_KEYS.contains(key);
                normal.put(key, raw != null && isSetting ? normalise(key, value).orElse(raw) : raw);
            });
            return normal;
        });
    }

    private static Optional<Object> normalise(String key, Value value) {
        if (WORD_LISTS.contains(key)) {
            return Optional.of(Formats.scopes(value.items()));
        }
        if (LISTS.contains(key)) {
            return Optional.of(value.items().stream()
                    .map(item -> item.isText() ? item.text() : item.json())
                    .toList());
        }
        if (FLAGS.contains(key)) {
            return Optional.of(value.flag());
        }
        return key.equals("name") ? Optional.of(value.text()) : Optional.empty();
    }

    /** Whether normalised settings let a client authenticate with a key or a certificate. */
    public static boolean hasKeyAuth(Map<String, Object> settings) {
        boolean hasKeys = settings.containsKey("jwks") || settings.containsKey("jwksUri");
        return settings.containsKey(KeyAuthReader.TLS)
                || (hasKeys && !Boolean.FALSE.equals(settings.get(KeyAuthReader.ASSERTIONS)));
    }

    /** Whether a client may have this among the items under {@code key}. */
    public static boolean accepts(String key, String item) {
        try {
            ClientReader.read(
                    "any",
                    new Section(Source.ofJson(Map.of(key, item)), ClientReader.KEYS),
                    List.of(),
                    defaultRealm(Realm.ROOT));
            return true;
        } catch (Problem refused) {
            return false;
        }
    }

    /** Reads a member as the configuration reads a duration, of which zero is one. */
    public static Duration duration(String key, Object given) {
        return refusing(() -> Formats.duration(
                requireNonNull(Source.ofJson(Map.of(key, given)).entries().get(key)), Duration.ZERO, Formats.LONGEST));
    }

    /** A realm with default settings, for a command that has no configuration to check a client against. */
    public static Realm defaultRealm(String name) {
        return RealmReader.read(name, Source.ofJson(Map.of()), URI.create("https://jeton.invalid"));
    }

    private static <T> T refusing(Supplier<T> reading) {
        try {
            return reading.get();
        } catch (Problem wrong) {
            throw ErrorCode.INVALID_CLIENT_METADATA.because("client_setting", String.valueOf(wrong.getMessage()));
        }
    }
}
