package dev.jeton.gateway.token.identity;

import dev.jeton.gateway.realm.Client;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.realm.SignIn;
import dev.jeton.gateway.realm.claims.Identity;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Gives the claims of OpenID Connect Core 5.1 the types that it prescribes, since strict libraries refuse any other.
 */
public final class StandardClaims {
    private static final Set<String> NAMES =
            SignIn.STANDARD_CLAIMS.values().stream().flatMap(List::stream).collect(Collectors.toUnmodifiableSet());

    private StandardClaims() {}

    /** Those of a user's claims that these scopes reveal. */
    public static Map<String, Object> revealedBy(Collection<String> scopes, Realm realm, Identity user) {
        Map<String, Object> revealed = new LinkedHashMap<>();
        for (String scope : scopes) {
            for (String name : realm.signIn().scopeClaims().getOrDefault(scope, List.of())) {
                Optional.ofNullable(user.claims().get(name)).ifPresent(value -> revealed.put(name, value));
            }
        }
        return typed(revealed);
    }

    /** Those of a user's claims that were asked for one by one, as far as the client's scopes could still reveal them. */
    public static Map<String, Object> named(Collection<String> names, Realm realm, Client client, Identity user) {
        Map<String, Object> revealed = revealedBy(names.isEmpty() ? List.of() : client.scopes(), realm, user);
        revealed.keySet().retainAll(names);
        return revealed;
    }

    /** Leaves out a standard claim whose value cannot mean anything of its type. Other claims stay as they are. */
    public static Map<String, Object> typed(Map<String, Object> claims) {
        Map<String, Object> typed = new LinkedHashMap<>();
        claims.forEach((name, value) -> Optional.ofNullable(value)
                .flatMap(given -> NAMES.contains(name) ? typed(name, given) : Optional.of(given))
                .ifPresent(meant -> typed.put(name, meant)));
        return typed;
    }

    private static Optional<?> typed(String name, Object value) {
        return switch (name) {
            case "email_verified", "phone_number_verified" -> textOf(value).flatMap(StandardClaims::flagOf);
            case "updated_at" ->
                value instanceof Number ? Optional.of(value) : textOf(value).flatMap(StandardClaims::secondsOf);
            case "address" ->
                value instanceof Map<?, ?> parts
                        ? Optional.of(addressOf(parts))
                        : textOf(value).map(text -> Map.of("formatted", text));
            default -> textOf(value);
        };
    }

    // Directories hand out a list even where there is one value.
    private static Optional<String> textOf(@Nullable Object value) {
        if (value instanceof List<?> list) {
            return list.size() == 1 ? textOf(list.get(0)) : Optional.empty();
        }
        return value == null || value instanceof Map ? Optional.empty() : Optional.of(value.toString());
    }

    private static Optional<Boolean> flagOf(String text) {
        return switch (text.strip().toLowerCase(Locale.ROOT)) {
            case "true", "1" -> Optional.of(true);
            case "false", "0" -> Optional.of(false);
            default -> Optional.empty();
        };
    }

    private static Optional<Long> secondsOf(String text) {
        try {
            return Optional.of(
                    text.matches("\\d{1,12}")
                            ? Long.parseLong(text)
                            : OffsetDateTime.parse(text).toEpochSecond());
        } catch (DateTimeParseException notATime) {
            return Optional.empty();
        }
    }

    private static Map<String, Object> addressOf(Map<?, ?> parts) {
        Map<String, Object> address = new LinkedHashMap<>();
        parts.forEach((name, value) -> Optional.ofNullable(value)
                .ifPresent(given ->
                        address.put(String.valueOf(name), given instanceof Number ? given.toString() : given)));
        return address;
    }
}
