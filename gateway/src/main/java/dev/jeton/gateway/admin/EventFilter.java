package dev.jeton.gateway.admin;

import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.token.format.Claims;
import dev.jeton.gateway.token.log.EventJson;
import dev.jeton.http.ErrorCode;
import dev.jeton.http.Parameters;
import dev.jeton.schemas.events.Event;
import dev.jeton.state.id.Base64Url;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Which events an operator wants to see.
 *
 * @param types of these, or of any if there are none
 * @param members what their JSON must have, such as a {@code clientId}
 */
public record EventFilter(Set<Type> types, Map<String, String> members) implements Predicate<Event> {
    /** The values of an event's {@code type}. */
    public enum Type {
        ISSUED,
        REDEEMED,
        USE_WITHDRAWN,
        TOKEN_REVOKED,
        GRANT_REVOKED,
        CUT_OFF,
        CLIENT_CHANGED
    }

    /** Takes each value as a token's claims spell it too. */
    public EventFilter {
        Map<String, String> plain = new HashMap<>(members);
        plain.computeIfPresent("realm", (name, realm) -> realm.equals("/") ? Realm.ROOT : realm.replaceFirst("^/", ""));
        plain.computeIfPresent("subject", (name, subject) -> Claims.userIn(subject));
        plain.computeIfPresent("grantId", (name, id) -> Base64Url.respell(id));
        members = Map.copyOf(plain);
    }

    /** Reads the parameters {@code type}, {@code clientId} and {@code subject}. */
    public static EventFilter of(Parameters query) {
        Map<String, String> members = new HashMap<>();
        Stream.of("clientId", "subject")
                .forEach(name -> query.optional(name).ifPresent(value -> members.put(name, value)));
        return new EventFilter(
                query.optional("type").map(EventFilter::typeNamed).map(Set::of).orElse(Set.of()), members);
    }

    private static Type typeNamed(String name) {
        return Stream.of(Type.values())
                .filter(type -> type.name().equalsIgnoreCase(name))
                .findFirst()
                .orElseThrow(() -> ErrorCode.INVALID_REQUEST.because(
                        "unknown_event_type",
                        "The type must be one of "
                                + Stream.of(Type.values()).map(EventJson::word).collect(Collectors.joining(", "))
                                + "."));
    }

    @Override
    public boolean test(Event fact) {
        return (types.isEmpty()
                        || types.stream()
                                .anyMatch(type ->
                                        type.name().equals(fact.getFactCase().name())))
                && (members.isEmpty() || EventJson.envelope(fact).entrySet().containsAll(members.entrySet()));
    }
}
