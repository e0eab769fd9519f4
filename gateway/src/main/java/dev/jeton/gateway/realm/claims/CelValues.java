package dev.jeton.gateway.realm.claims;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Converts between JSON's values and CEL's. */
final class CelValues {
    private CelValues() {}

    /** A whole number becomes an {@code int}. A null is left out, and so counts as missing. */
    static Object fromJson(Object value) {
        if (value instanceof Map<?, ?> object) {
            Map<String, Object> members = new HashMap<>();
            object.forEach((name, member) -> {
                if (member != null) {
                    members.put(String.valueOf(name), fromJson(member));
                }
            });
            return members;
        }
        if (value instanceof List<?> items) {
            return items.stream()
                    .filter(Objects::nonNull)
                    .map(CelValues::fromJson)
                    .toList();
        }
        if (value instanceof Number number) {
            return number.doubleValue() == (double) number.longValue()
                    ? (Object) number.longValue()
                    : (Object) number.doubleValue();
        }
        return value;
    }

    /** Throws an {@link IllegalArgumentException} for what JSON has no form of, such as bytes or a timestamp. */
    static Object toJson(@Nullable Object value) {
        if (value instanceof Map<?, ?> object) {
            Map<String, Object> members = new LinkedHashMap<>();
            object.forEach((name, member) -> members.put(String.valueOf(name), toJson(member)));
            return members;
        }
        if (value instanceof List<?> items) {
            return items.stream().map(CelValues::toJson).toList();
        }
        if (value instanceof String
                || value instanceof Boolean
                || value instanceof Long
                || (value instanceof Double number && Double.isFinite(number))) {
            return value;
        }
        throw new IllegalArgumentException("its result is not made of texts, numbers, booleans, lists and maps");
    }
}
