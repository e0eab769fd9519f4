package dev.jeton.gateway.realm;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Which of a platform's JWTs count as a client's credential.
 *
 * @param issuer the token's {@code iss}, or a SPIFFE trust domain, whose tokens need none
 * @param subjects those that will do, each perhaps a prefix with a {@code *} after it. None for any
 * @param claims for each path of names into the token's claims, the values that will do
 */
public record Workload(String issuer, PublicKeys keys, List<String> subjects, Map<List<String>, List<String>> claims) {
    public static final String SPIFFE = "spiffe://";

    /** Whether a token that says this is meant. Its signature is another question. */
    public boolean matches(Map<String, Object> token) {
        return isIssuerOf(token)
                && (subjects.isEmpty()
                        || (token.get("sub") instanceof String subject
                                && subjects.stream().anyMatch(pattern -> fits(subject, pattern))))
                && claims.entrySet().stream()
                        .allMatch(
                                required -> valuesAt(required.getKey(), token).anyMatch(required.getValue()::contains));
    }

    public boolean isIssuerOf(Map<String, Object> token) {
        return issuer.startsWith(SPIFFE)
                ? token.get("sub") instanceof String subject && subject.startsWith(issuer + "/")
                : issuer.equals(token.get("iss"));
    }

    /** The same text for as long as it admits the same workloads. */
    public String describe() {
        return issuer + " " + subjects + " " + claims;
    }

    private static boolean fits(String subject, String pattern) {
        return pattern.endsWith("*")
                ? subject.startsWith(pattern.substring(0, pattern.length() - 1))
                : subject.equals(pattern);
    }

    // Of a list, one item is enough.
    private static Stream<String> valuesAt(List<String> path, Map<String, Object> token) {
        Object value = token;
        for (String name : path) {
            value = value instanceof Map<?, ?> object ? object.get(name) : null;
        }
        Stream<?> values = value instanceof List<?> items ? items.stream() : Stream.of(value);
        return values.filter(item -> item != null && !(item instanceof Map)).map(String::valueOf);
    }
}
