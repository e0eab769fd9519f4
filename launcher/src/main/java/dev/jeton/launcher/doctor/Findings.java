package dev.jeton.launcher.doctor;

import java.util.ArrayList;
import java.util.List;

/** What the checks of one part of a deployment have found. Each is a sentence or two: what is wrong, and what to do. */
final class Findings {
    /** A problem costs service or data now. A warning may later. */
    enum Level {
        OK,
        WARNING,
        PROBLEM
    }

    record Finding(Level level, String text) {}

    private final List<Finding> all = new ArrayList<>();

    void problem(String text) {
        all.add(new Finding(Level.PROBLEM, text));
    }

    void warning(String text) {
        all.add(new Finding(Level.WARNING, text));
    }

    /** Says that all is well, unless something has been found. */
    void otherwise(String text) {
        if (all.isEmpty()) {
            all.add(new Finding(Level.OK, text));
        }
    }

    List<Finding> all() {
        return List.copyOf(all);
    }
}
