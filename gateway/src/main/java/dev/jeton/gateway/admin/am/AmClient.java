package dev.jeton.gateway.admin.am;

import dev.jeton.gateway.config.text.Problem;
import dev.jeton.http.Json;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * One client of an AM export. It remembers which fields have been asked for, so that all others can be listed. One thread
 * uses it.
 */
public final class AmClient {
    private static final String OVERRIDES = "overrideOAuth2ClientConfig";

    private final String id;
    private final Map<String, Object> unread = new TreeMap<>();
    private final Set<String> inheritedUnseen = new TreeSet<>();
    private final Map<?, ?> provider;

    private AmClient(String id, Map<?, ?> sections) {
        this.id = id;
        provider = sections.get("_provider") instanceof Map<?, ?> settings ? settings : Map.of();
        boolean overridden = sections.get(OVERRIDES) instanceof Map<?, ?> overrides
                && "true"
                        .equalsIgnoreCase(String.valueOf(
                                bare(overrides.get("providerOverridesEnabled")).orElse(false)));
        sections.forEach((name, section) -> {
            if (String.valueOf(name).startsWith("_") || (name.equals(OVERRIDES) && !overridden)) {
                return;
            }
            (section instanceof Map<?, ?> fields ? fields : Collections.singletonMap(name, section)).forEach(this::add);
        });
    }

    /**
     * The clients in a file's text.
     *
     * @throws Problem if it is no export of OAuth 2.0 clients
     */
    public static List<AmClient> allIn(String text, String fileName) {
        Map<String, Object> export = Json.parseObject(text)
                .orElseThrow(() -> new Problem(fileName + " is not one JSON object, or repeats a member"
                        + Json.lineOfMistake(text)
                                .map(line -> ", at line " + line)
                                .orElse("") + "."));
        if (!(export.get("application") instanceof Map<?, ?> clients) || clients.isEmpty()) {
            throw new Problem(
                    fileName + " has no clients; an AM export has them as {\"application\": {\"ID\": {...}}}.");
        }
        List<AmClient> all = new ArrayList<>();
        clients.forEach((id, client) -> {
            if (!(client instanceof Map<?, ?> sections) || !(sections.get("coreOAuth2ClientConfig") instanceof Map)) {
                throw new Problem(
                        fileName + " has an application without coreOAuth2ClientConfig, which is no OAuth 2.0 client.");
            }
            all.add(new AmClient(String.valueOf(id), sections));
        });
        return all;
    }

    private void add(Object field, @Nullable Object value) {
        if (value instanceof Map<?, ?> wrapped
                && Boolean.TRUE.equals(wrapped.get("inherited"))
                && !wrapped.containsKey("value")) {
            inheritedUnseen.add(String.valueOf(field));
        }
        bare(value).ifPresent(given -> unread.put(String.valueOf(field), given));
    }

    /** A value without its wrapper. Empty for each of AM's ways to say that it is not set. */
    private static Optional<Object> bare(@Nullable Object value) {
        Object inner =
                value instanceof Map<?, ?> wrapped && wrapped.containsKey("inherited") ? wrapped.get("value") : value;
        if (inner instanceof List<?> items) {
            List<Object> set =
                    items.stream().flatMap(item -> bare(item).stream()).toList();
            return set.isEmpty() ? Optional.empty() : Optional.of(set);
        }
        return Optional.ofNullable(inner).filter(given -> !given.equals("") && !given.equals("[Empty]"));
    }

    public String id() {
        return id;
    }

    /** Whether the export has the settings of the provider, some of which restrict every client. */
    public boolean hasProvider() {
        return !provider.isEmpty();
    }

    Optional<Object> take(String field) {
        return Optional.ofNullable(unread.remove(field));
    }

    Optional<String> text(String field) {
        return texts(field).stream().findFirst();
    }

    List<String> texts(String field) {
        return take(field)
                .map(value -> value instanceof List<?> items ? items : List.of(value))
                .orElse(List.of())
                .stream()
                .map(String::valueOf)
                .toList();
    }

    Optional<Boolean> flag(String field) {
        return text(field).map(text -> text.strip().equalsIgnoreCase("true"));
    }

    /** A setting of the provider that it was exported from, if the export has that. */
    Optional<Object> ofProvider(String section, String field) {
        return provider.get(section) instanceof Map<?, ?> fields ? bare(fields.get(field)) : Optional.empty();
    }

    /** The fields that are set, and that nobody has asked for. */
    Map<String, Object> unread() {
        return Collections.unmodifiableMap(unread);
    }

    /** The fields that come from an agent group, and whose values the export lacks. */
    Set<String> inheritedUnseen() {
        return Collections.unmodifiableSet(inheritedUnseen);
    }
}
