package dev.jeton.gateway.token.macaroon;

import com.nimbusds.jwt.JWTClaimsSet;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.token.format.Audience;
import dev.jeton.gateway.token.format.Binding;
import dev.jeton.gateway.token.format.Claims;
import dev.jeton.gateway.token.format.PresentedToken;
import dev.jeton.http.Json;
import dev.jeton.schemas.events.Grant;
import dev.jeton.schemas.events.Token;
import dev.jeton.schemas.internal.Status;
import dev.jeton.verifier.internal.Thumbprints;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A macaroon's first-party caveats. Each is a JSON object, as in AM: {@code scope}, {@code aud} and {@code authorization_details} intersect, the earliest {@code exp} wins, and so
 * does the first {@code cnf}. Anything else fails the token, since its author meant to restrict it somehow.
 */
public record Caveats(List<String> texts) {
    private static final List<String> NARROWED_CLAIMS =
            List.of("scope", "aud", "exp", "expires_in", "cnf", "token_type");
    private static final String DETAILS = "authorization_details";
    private static final Pattern THUMBPRINT = Pattern.compile("[\\w-]{43}");

    /** What is left of a token. It is unknown if a caveat is, or if it is left with no audience. */
    public PresentedToken applyTo(PresentedToken whole, Realm realm, long nowMs) {
        if (texts.isEmpty() || !whole.isActive()) {
            return whole;
        }
        Token.Builder narrowed = whole.token().toBuilder();
        List<Map<String, Object>> caveats = texts.stream()
                .map(text -> Json.parseObject(text).orElse(Map.of()))
                .toList();
        for (Map<String, Object> caveat : caveats) {
            if (caveat.isEmpty()
                    || !caveat.entrySet().stream()
                            .allMatch(member -> narrow(narrowed, whole.grant(), member.getKey(), member.getValue()))) {
                return PresentedToken.UNKNOWN;
            }
        }
        Token token = narrowed.build();
        Map<String, Object> stored = new LinkedHashMap<>(whole.storedClaims());
        stored.computeIfPresent(DETAILS, (name, details) -> detailsLeft(details, caveats));
        return new PresentedToken(
                token.getExpiresAtMs() > nowMs ? Status.OK : Status.EXPIRED,
                whole.grant(),
                token,
                signedClaimsOf(whole, token, caveats, realm),
                stored,
                caveats.stream().anyMatch(caveat -> caveat.containsKey("scope")));
    }

    // Null for none. Whoever narrows the scopes means to give nothing else, unless the same caveat names it.
    private static @Nullable List<?> detailsLeft(@Nullable Object details, List<Map<String, Object>> caveats) {
        List<Object> left = new ArrayList<>(details instanceof List<?> entries ? entries : List.of());
        for (Map<String, Object> caveat : caveats) {
            if (caveat.containsKey(DETAILS) || caveat.containsKey("scope")) {
                // As text, since a number has several classes.
                List<?> kept = (List<?>) caveat.getOrDefault(DETAILS, List.of());
                left.removeIf(entry ->
                        !kept.contains(Json.parseObject(Json.text(entry)).orElseThrow()));
            }
        }
        return left.isEmpty() ? null : left;
    }

    /** Whether it could be applied. */
    private static boolean narrow(Token.Builder token, Grant grant, String name, @Nullable Object value) {
        return switch (name) {
            case "scope" ->
                textsIn(value).map(allowed -> narrowScopes(token, allowed)).orElse(false);
            case "aud" ->
                textsIn(value)
                        .map(allowed -> narrowAudience(token, grant, allowed))
                        .orElse(false);
            case "exp" -> value instanceof Number seconds && narrowLifetime(token, seconds);
            case "cnf" -> value instanceof Map<?, ?> confirmation && bind(token, confirmation);
            case DETAILS -> value instanceof List;
            default -> false;
        };
    }

    private static boolean narrowScopes(Token.Builder token, List<String> allowed) {
        List<String> words =
                allowed.stream().flatMap(text -> Stream.of(text.split(" "))).toList();
        List<String> left =
                token.getScopesList().stream().filter(words::contains).toList();
        token.clearScopes().addAllScopes(left);
        return true;
    }

    private static boolean narrowAudience(Token.Builder token, Grant grant, List<String> allowed) {
        if (token.getAudiencesCount() == 0) {
            // Named from here on, since a token that names nobody can be exchanged by others.
            token.addAudiences(grant.getClientId());
        }
        List<String> left = token.getAudiencesList().stream()
                .filter(Audience.of(allowed)::names)
                .toList();
        token.clearAudiences().addAllAudiences(left);
        return !left.isEmpty();
    }

    private static boolean narrowLifetime(Token.Builder token, Number seconds) {
        token.setExpiresAtMs((long)
                Math.min(Math.max(0, Math.floor(seconds.doubleValue())) * 1000, (double) token.getExpiresAtMs()));
        return true;
    }

    private static boolean bind(Token.Builder token, Map<?, ?> confirmation) {
        Object thumbprint =
                confirmation.containsKey("jkt") ? confirmation.get("jkt") : confirmation.get(Thumbprints.MEMBER);
        if (confirmation.size() != 1
                || !(thumbprint instanceof String text)
                || !THUMBPRINT.matcher(text).matches()) {
            return false;
        }
        if (Binding.of(token.build()) instanceof Binding.Bearer) {
            Binding.of(confirmation).applyTo(token);
        }
        return true;
    }

    private static Optional<List<String>> textsIn(@Nullable Object value) {
        if (value instanceof List<?> items && items.stream().allMatch(String.class::isInstance)) {
            return Optional.of(items.stream().map(String::valueOf).toList());
        }
        return value instanceof String text ? Optional.of(List.of(text)) : Optional.empty();
    }

    // A JWT answers for itself at introspection, so what it says must be narrowed too.
    private static @Nullable JWTClaimsSet signedClaimsOf(
            PresentedToken whole, Token narrowed, List<Map<String, Object>> caveats, Realm realm) {
        if (whole.signedClaims() == null) {
            return null;
        }
        Map<String, Object> now = Claims.of(realm, whole.grant(), narrowed, Map.of(), Map.of());
        JWTClaimsSet.Builder claims = new JWTClaimsSet.Builder(whole.signedClaims());
        NARROWED_CLAIMS.stream().filter(now::containsKey).forEach(name -> claims.claim(name, now.get(name)));
        return claims.claim(DETAILS, detailsLeft(whole.signedClaims().getClaim(DETAILS), caveats))
                .build();
    }
}
