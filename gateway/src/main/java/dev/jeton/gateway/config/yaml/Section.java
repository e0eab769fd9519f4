package dev.jeton.gateway.config.yaml;

import dev.jeton.gateway.config.text.Problem;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** A mapping whose keys are Jeton's. One that is not known is an error, so that a misspelt setting is never ignored. */
public final class Section {
    private final Value whole;
    private final Map<String, Value> values = new LinkedHashMap<>();

    public Section(Value whole, Collection<String> known) {
        this.whole = whole;
        whole.entries().forEach((given, value) -> {
            String key = known.contains(given) ? given : meantBy(given, value, known);
            if (values.put(key, value) != null) {
                throw value.error("this key appears twice. Remove one.");
            }
        });
    }

    private static String meantBy(String given, Value value, Collection<String> known) {
        return known.stream()
                .filter(name -> Spelling.isSame(name, given))
                .findFirst()
                .orElseThrow(() -> value.error("this key is not known. " + Spelling.suggest(given, known)));
    }

    /** Each value under its key's proper spelling, in the order given. */
    public Map<String, Value> all() {
        return Collections.unmodifiableMap(values);
    }

    public Optional<Value> get(String key) {
        return Optional.ofNullable(values.get(key));
    }

    public Value require(String key) {
        return get(key).orElseThrow(() -> error("'" + key + "' is missing. Add it."));
    }

    public List<Value> list(String key) {
        return get(key).filter(value -> !value.isNull()).map(Value::items).orElse(List.of());
    }

    public Set<String> texts(String key) {
        return list(key).stream().map(Value::text).collect(Collectors.toUnmodifiableSet());
    }

    /** False if it is missing. */
    public boolean flag(String key) {
        return get(key).map(Value::flag).orElse(false);
    }

    public Map<String, Value> entries(String key) {
        return get(key).map(Value::entries).orElse(Map.of());
    }

    public Problem error(String what) {
        return whole.error(what);
    }
}
