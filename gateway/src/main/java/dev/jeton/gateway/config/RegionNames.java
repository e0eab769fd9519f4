package dev.jeton.gateway.config;

import dev.jeton.gateway.config.text.Problem;

/** A region's name goes into the names of Kafka topics, before a dot. */
public final class RegionNames {
    public static final String RULE = "up to 32 lower-case letters, digits and dashes";

    private RegionNames() {}

    public static boolean isValid(String name) {
        return name.matches("[a-z0-9][a-z0-9-]{0,31}");
    }

    public static void check(String name) {
        if (!isValid(name)) {
            throw new Problem("--region must be " + RULE + ".");
        }
    }
}
