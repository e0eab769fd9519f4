package dev.jeton.gateway.oauth.details;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.jeton.gateway.realm.Client;
import dev.jeton.gateway.realm.DetailsType;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.realm.TypedText;
import dev.jeton.http.ErrorCode;
import dev.jeton.http.Json;
import dev.jeton.http.Parameters;
import dev.jeton.http.Refusal;
import dev.jeton.schemas.internal.GrantTerms;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The objects of an {@code authorization_details}, each of which has been held against its type. */
public record AuthorizationDetails(List<Map<?, ?>> entries) {
    /** The parameter, the claim and the answer's member. */
    public static final String NAME = "authorization_details";

    private static final AuthorizationDetails NONE = new AuthorizationDetails(List.of());

    // They travel in every page of a flow, and in every access token.
    private static final int MAX_BYTES = 4 << 10;
    private static final int MAX_DEPTH = 6;

    // RFC 9396 2.2.
    private static final Set<String> LISTS_OF_TEXTS = Set.of("locations", "actions", "datatypes", "privileges");

    /** Those of a new request. A realm that defines no type ignores the parameter, as it does any that it does not know. */
    public static AuthorizationDetails askedIn(Parameters parameters, Realm realm, Client client) {
        Map<String, DetailsType> types = realm.clientPolicy().detailsTypes();
        if (types.isEmpty() || parameters.optional(NAME).isEmpty()) {
            return NONE;
        }
        String json = parameters.required(NAME);
        checkSize(json);
        List<?> items = Json.parseArray(json)
                .filter(list -> !list.isEmpty())
                .orElseThrow(() -> invalid("must be a JSON array of one or more objects, with no member repeated"));
        checkValues(Json.parseExactly(json).orElseThrow(AuthorizationDetails::inexact), 0);
        // A number such as 1e6 grows.
        checkSize(Json.text(items));
        return new AuthorizationDetails(items.stream()
                .<Map<?, ?>>map(item -> checked(item, types, client))
                .toList());
    }

    public static AuthorizationDetails of(GrantTerms terms) {
        return terms.getAuthorizationDetails().isEmpty()
                ? NONE
                : new AuthorizationDetails(Json.parseArray(terms.getAuthorizationDetails()).orElseThrow().stream()
                        .<Map<?, ?>>map(Map.class::cast)
                        .toList());
    }

    public GrantTerms.Builder toTerms() {
        return GrantTerms.newBuilder().setAuthorizationDetails(isEmpty() ? "" : Json.text(entries));
    }

    /** Those of these approved ones that a request for tokens names, or else all that the client may still have (RFC 9396 6). */
    public AuthorizationDetails narrowedBy(Parameters parameters, Realm realm, Client client) {
        AuthorizationDetails asked = askedIn(parameters, realm, client);
        if (asked.isEmpty()) {
            return new AuthorizationDetails(entries.stream()
                    .filter(entry -> client.detailsTypes().contains(String.valueOf(entry.get("type"))))
                    .toList());
        }
        // One by one, or a payment that was approved once could be asked for twice.
        List<Map<?, ?>> left = new ArrayList<>(entries);
        if (!asked.entries.stream().allMatch(left::remove)) {
            throw ErrorCode.INVALID_AUTHORIZATION_DETAILS.because(
                    "details_not_approved",
                    "Each of the authorization_details must be exactly one that the user has approved.");
        }
        return asked;
    }

    public boolean isEmpty() {
        return entries.isEmpty();
    }

    // RFC 9396 5.
    private static Map<?, ?> checked(@Nullable Object item, Map<String, DetailsType> types, Client client) {
        if (!(item instanceof Map<?, ?> entry) || !(entry.get("type") instanceof String name)) {
            throw invalid("must have objects, each with a type");
        }
        DetailsType type = types.get(name);
        if (type == null || !client.detailsTypes().contains(name)) {
            throw invalid("has the type " + name + ", which this client may not use");
        }
        entry.forEach((field, value) -> checkField(String.valueOf(field), value, type));
        type.required().stream()
                .filter(field -> entry.get(field) == null)
                .sorted()
                .findFirst()
                .ifPresent(missing -> {
                    throw invalid("lacks the field " + missing);
                });
        return entry;
    }

    private static void checkField(String field, @Nullable Object value, DetailsType type) {
        if (!field.equals("type") && !type.fields().contains(field)) {
            throw invalid("has the field " + field + ", which its type does not");
        }
        if (LISTS_OF_TEXTS.contains(field)
                && !(value instanceof List<?> items && items.stream().allMatch(String.class::isInstance))) {
            throw invalid("needs a list of texts as " + field);
        }
        if (field.equals("identifier") && !(value instanceof String)) {
            throw invalid("needs a text as identifier");
        }
    }

    private static void checkValues(@Nullable Object value, int depth) {
        if (depth > MAX_DEPTH) {
            throw invalid("is nested more than " + MAX_DEPTH + " deep");
        }
        if (value instanceof Map<?, ?> object) {
            // The consent page shows a name as words, in lower case.
            if (object.keySet().stream()
                            .map(name -> name.toString().replaceAll("[_ ]", "").toLowerCase(Locale.ROOT))
                            .distinct()
                            .count()
                    < object.size()) {
                throw invalid("has two members that differ only in their spelling");
            }
            object.forEach((name, member) -> {
                checkValues(name, depth);
                checkValues(member, depth + 1);
            });
        } else if (value instanceof List<?> items) {
            items.forEach(member -> checkValues(member, depth + 1));
        } else if (value instanceof String text && !TypedText.isVisible(text)) {
            throw invalid("has a control character, or another that cannot be seen");
        } else if (value instanceof Number number && !isExact(number)) {
            throw inexact();
        }
    }

    private static void checkSize(String json) {
        if (json.getBytes(UTF_8).length > MAX_BYTES) {
            throw invalid("exceeds the limit of 4 KiB");
        }
    }

    // Most readers of JSON take a number for a double.
    private static boolean isExact(Number number) {
        double read = number.doubleValue();
        return Math.abs(read) < 0x1p53 && BigDecimal.valueOf(read).compareTo(new BigDecimal(number.toString())) == 0;
    }

    private static Refusal inexact() {
        return invalid("has a number that not every reader would keep exactly. Send it as a text");
    }

    private static Refusal invalid(String flaw) {
        return ErrorCode.INVALID_AUTHORIZATION_DETAILS.because(
                "details_invalid", "The authorization_details " + flaw + ".");
    }
}
