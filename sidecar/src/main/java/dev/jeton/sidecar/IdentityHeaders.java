package dev.jeton.sidecar;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.jeton.http.Json;
import dev.jeton.http.Response;
import dev.jeton.verifier.Verification.Valid;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The headers in which {@code /auth} says who a token is about. All of them are always there, so that a proxy overwrites
 * whatever the caller sent under these names.
 *
 * @param claims for each further header, the claim that it holds
 */
public record IdentityHeaders(Map<String, String> claims) {
    private static final List<String> OWN =
            List.of("x-auth-subject", "x-auth-user", "x-auth-client-id", "x-auth-scope");

    /**
     * Reads choices such as {@code groups}, for the header {@code X-Auth-Claim-groups}, or {@code groups=X-Groups}. Throws an
     * {@link IllegalArgumentException} with a sentence.
     */
    public static IdentityHeaders passing(List<String> choices) {
        Map<String, String> claims = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        for (String choice : choices) {
            String[] parts = choice.strip().split("=", 2);
            // nginx drops a header that has an underscore.
            String header = parts.length == 2 ? parts[1] : "X-Auth-Claim-" + parts[0].replaceAll("[^A-Za-z0-9]", "-");
            if (parts[0].isEmpty()
                    || !header.matches("(?i)x-[a-z0-9-]++")
                    || OWN.contains(header.toLowerCase(Locale.ROOT))
                    || claims.put(header, parts[0]) != null) {
                throw new IllegalArgumentException(
                        "Each claim to pass needs a header of its own, whose name starts with X- and has only letters, digits and dashes.");
            }
        }
        return new IdentityHeaders(Collections.unmodifiableMap(claims));
    }

    Response answerFor(Valid token) {
        Response answer = Response.json(Map.of())
                .header("X-Auth-Subject", encode(token.subject()))
                .header("X-Auth-User", encode(token.user().orElse("")))
                .header("X-Auth-Client-Id", encode(token.clientId()))
                .header("X-Auth-Scope", String.join(" ", token.scopes()));
        claims.forEach(
                (header, claim) -> answer.header(header, valueOf(token.claims().get(claim))));
        return answer;
    }

    // A comma within an item is encoded, so that no group's name can pass for two.
    private static String valueOf(@Nullable Object claim) {
        Stream<?> items = claim instanceof List<?> list ? list.stream() : Stream.of(claim);
        return items.filter(Objects::nonNull)
                .map(item -> encode(item instanceof String text ? text : Json.ascii(item))
                        .replace(",", "%2C"))
                .collect(Collectors.joining(","));
    }

    /** Percent-encodes whatever is not visible ASCII, and the percent sign. */
    private static String encode(String text) {
        StringBuilder encoded = new StringBuilder();
        for (byte next : text.getBytes(UTF_8)) {
            encoded.append(
                    next > ' ' && next < 0x7f && next != '%' ? String.valueOf((char) next) : "%%%02X".formatted(next));
        }
        return encoded.toString();
    }
}
