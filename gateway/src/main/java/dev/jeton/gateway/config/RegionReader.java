package dev.jeton.gateway.config;

import dev.jeton.gateway.config.yaml.Section;
import dev.jeton.gateway.realm.Settings;
import dev.jeton.state.id.Route;
import java.net.URI;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Reads {@code regions}. It may list this one too, so that every region can have the same file. */
final class RegionReader {
    private RegionReader() {}

    static Map<String, Settings.Region> read(Section root) {
        Map<String, Settings.Region> regions = new LinkedHashMap<>();
        Map<Integer, String> byHint = new HashMap<>();
        root.entries("regions").forEach((given, value) -> {
            String name = given.toLowerCase(Locale.ROOT);
            if (!RegionNames.isValid(name)) {
                throw value.error("a region's name is " + RegionNames.RULE + ". Use the one that its --region has.");
            }
            String twin = byHint.put(Route.hintOf(name), name);
            if (twin != null) {
                throw value.error("tokens cannot tell this name from '" + twin + "'. Name one of them differently.");
            }
            Section section = new Section(value, List.of("url", "retired"));
            URI url = section.get("url")
                    .map(text -> URI.create(Formats.baseUrl(text).toString().replaceFirst("(?<!/)/+$", "")))
                    .orElse(null);
            regions.put(name, new Settings.Region(url, section.flag("retired")));
        });
        return Collections.unmodifiableMap(regions);
    }
}
