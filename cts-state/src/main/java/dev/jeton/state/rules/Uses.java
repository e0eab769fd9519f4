package dev.jeton.state.rules;

import com.google.protobuf.ByteString;
import dev.jeton.schemas.internal.TokenEntry;
import dev.jeton.schemas.internal.Use;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The uses of a single-use token. They form a set in which a withdrawal wins, so they merge in any order. */
final class Uses {
    private static final Comparator<Use> BY_ID =
            Comparator.comparing(Use::getId, ByteString.unsignedLexicographicalComparator());

    private Uses() {}

    /** The uses that have not been withdrawn, earliest first. */
    static List<Use> effective(TokenEntry entry) {
        return entry.getUsesList().stream()
                .filter(use -> !use.getWithdrawn())
                .sorted(Comparator.comparingLong(Use::getTimeMs))
                .toList();
    }

    static boolean isSpent(TokenEntry entry) {
        return entry.getUsesCount() > 0 && !effective(entry).isEmpty();
    }

    /** Whether two regions have each accepted the token, further apart than its grace period allows. */
    static boolean isSpentInTwoRegions(TokenEntry entry) {
        if (entry.getUsesCount() < 2) {
            return false;
        }
        List<Use> uses = effective(entry);
        return uses.stream()
                .anyMatch(use -> !use.getRegion().equals(uses.get(0).getRegion())
                        && (use.getGraceMs() == 0
                                || use.getTimeMs() - uses.get(0).getTimeMs() > use.getGraceMs()));
    }

    static List<Use> merge(List<Use> known, List<Use> added) {
        Map<ByteString, Use> byId = new HashMap<>();
        Stream.concat(known.stream(), added.stream()).forEach(use -> byId.merge(use.getId(), use, Uses::winner));
        return byId.values().stream().sorted(BY_ID).toList();
    }

    private static Use winner(Use one, Use other) {
        if (one.getWithdrawn() != other.getWithdrawn()) {
            return one.getWithdrawn() ? one : other;
        }
        return one.getTimeMs() <= other.getTimeMs() ? one : other;
    }
}
