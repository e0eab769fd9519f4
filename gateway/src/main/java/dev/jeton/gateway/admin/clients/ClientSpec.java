package dev.jeton.gateway.admin.clients;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.jeton.gateway.config.ClientJson;
import dev.jeton.gateway.crypto.Credential;
import dev.jeton.gateway.crypto.SlowHash;
import dev.jeton.http.ErrorCode;
import dev.jeton.http.Refusal;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What an administrator sends for a client: the configuration's keys, and a few of the registry's own.
 *
 * @param settings in their proper spelling. In a patch, a null takes a key away
 * @param givenSecret hashes a secret that the administrator has chosen
 */
public record ClientSpec(
        Optional<String> id,
        Map<String, @Nullable Object> settings,
        Optional<Boolean> isPublic,
        Optional<Boolean> hasSecret,
        Optional<Boolean> disabled,
        Optional<Supplier<Credential>> givenSecret) {
    /** What an answer has beside those. They are ignored, so that an answer can be edited and sent back. */
    private static final List<String> READ_ONLY = List.of(
            "source",
            "created",
            "updated",
            "updatedBy",
            "expires",
            "metadata",
            "problem",
            "warnings",
            "previousSecretExpires",
            "previousSecretLastUsed");

    private static final List<String> OWN_KEYS = Stream.concat(
                    Stream.of("clientId", "public", "hasSecret", "disabled"), READ_ONLY.stream())
            .toList();

    public static ClientSpec read(Map<String, ? extends @Nullable Object> given) {
        Map<String, @Nullable Object> members = ClientJson.normalise(given, OWN_KEYS);
        READ_ONLY.forEach(members::remove);
        for (String key : List.of("previousSecret", "previousSecretHash")) {
            if (members.remove(key) != null) {
                throw mistakeIn(key, "the registry keeps the previous secret by itself, when you rotate one.");
            }
        }
        return new ClientSpec(
                take(members, "clientId", String.class, "a text"),
                Collections.unmodifiableMap(members),
                take(members, "public", Boolean.class, "true or false"),
                take(members, "hasSecret", Boolean.class, "true or false"),
                take(members, "disabled", Boolean.class, "true or false"),
                secretIn(members));
    }

    private static Optional<Supplier<Credential>> secretIn(Map<String, @Nullable Object> members) {
        Optional<String> plain = take(members, "secret", String.class, "a text");
        Optional<String> hash = take(members, "secretHash", String.class, "a text");
        if (plain.isPresent() && hash.isPresent()) {
            throw mistakeIn("secretHash", "there is a secret too. Keep one of them.");
        }
        if (plain.filter(String::isBlank).isPresent()) {
            throw mistakeIn("secret", "it is empty. Give one, or leave it out to have one made.");
        }
        // A slow hash, since a person may have chosen it, and Kafka must hold nothing that could be guessed from.
        return plain.<Supplier<Credential>>map(secret -> () -> SlowHash.of(secret))
                .or(() -> hash.map(ClientSpec::parsed));
    }

    private static Supplier<Credential> parsed(String hash) {
        try {
            Credential credential = Credential.parse(hash.strip());
            return () -> credential;
        } catch (IllegalArgumentException e) {
            throw mistakeIn("secretHash", e.getMessage() + ".");
        }
    }

    private static <T> Optional<T> take(
            Map<String, @Nullable Object> members, String key, Class<T> type, String expected) {
        Object value = members.remove(key);
        if (value != null && !type.isInstance(value)) {
            throw mistakeIn(key, "expected " + expected + ".");
        }
        return Optional.ofNullable(type.cast(value));
    }

    /** These settings on top of others, as a JSON merge patch has it (RFC 7396). */
    Map<String, Object> appliedTo(Map<String, Object> base) {
        return merge(base, settings);
    }

    private static Map<String, Object> merge(Map<?, ?> base, Map<?, ?> patch) {
        Map<String, Object> merged = new TreeMap<>();
        base.forEach((key, value) -> merged.put(String.valueOf(key), value));
        patch.forEach((key, value) -> merged.compute(
                String.valueOf(key),
                (same, old) -> value instanceof Map<?, ?> object
                        ? merge(old instanceof Map<?, ?> before ? before : Map.of(), object)
                        : value));
        return merged;
    }

    /** Completes with the hash of the given secret. That is slow on purpose, so it is made off the caller's thread. */
    CompletableFuture<Optional<Credential>> hashSecret() {
        return givenSecret
                .map(hashing -> CompletableFuture.supplyAsync(() -> Optional.of(hashing.get())))
                .orElse(completedFuture(Optional.empty()));
    }

    static Refusal mistakeIn(String key, String what) {
        return ErrorCode.INVALID_CLIENT_METADATA.because("client_setting", key + ": " + what);
    }
}
