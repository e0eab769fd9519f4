package dev.jeton.gateway.config;

import dev.jeton.gateway.config.yaml.Section;
import dev.jeton.gateway.config.yaml.Value;
import dev.jeton.gateway.realm.DetailsType;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads the types of authorization details that a realm defines. */
final class DetailsReader {
    static final String REALM_KEY = "authorizationDetails";
    static final String CLIENT_KEY = "authorizationDetailsTypes";

    private DetailsReader() {}

    static Map<String, DetailsType> read(Section realm) {
        Map<String, DetailsType> types = new TreeMap<>();
        realm.entries(REALM_KEY).forEach((name, value) -> {
            Section section = new Section(value, List.of("description", "required", "optional"));
            Set<String> required = section.texts("required");
            types.put(
                    name,
                    new DetailsType(
                            section.get("description").map(Value::text).orElse(name),
                            Stream.concat(required.stream(), section.texts("optional").stream())
                                    .collect(Collectors.toUnmodifiableSet()),
                            required));
        });
        return Collections.unmodifiableMap(types);
    }
}
