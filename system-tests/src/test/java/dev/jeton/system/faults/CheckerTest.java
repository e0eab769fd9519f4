package dev.jeton.system.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jeton.system.faults.Checker.Fault;
import dev.jeton.system.faults.Operation.Held;
import dev.jeton.system.faults.Operation.Kind;
import dev.jeton.system.faults.Operation.Outcome;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Doctored histories of one grant. A step is its kind, token, outcome and start, and takes ten ticks. */
class CheckerTest {
    private static final Map<String, Held> TOKENS = Map.of(
            "at", new Held(1, "at", false, false),
            "jwt", new Held(1, "jwt", false, true),
            "rt", new Held(1, "rt", true, false));

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ISSUE at YES 0, AUDIT at NO 20                  | LOST_WRITE
            REVOKE at YES 0, AUDIT at YES 20                | LOST_WRITE
            REFRESH rt YES 0, AUDIT rt YES 20               | LOST_WRITE
            REVOKE at YES 0, INTROSPECT at YES 20           | REVOKED_SEEN_ACTIVE
            REVOKE rt YES 0, INTROSPECT at YES 20           | REVOKED_SEEN_ACTIVE
            REVOKE jwt YES 0, REFRESH rt YES 20             | REVOKED_SEEN_ACTIVE
            ISSUE at YES 0, INTROSPECT at NO 20             | GOOD_SEEN_INACTIVE
            INTROSPECT at NO 0, REVOKE at YES 20            | GOOD_SEEN_INACTIVE
            REVOKE at YES 0, REFRESH rt NO 20               | GOOD_SEEN_INACTIVE
            REFRESH rt UNAVAILABLE 0, REFRESH rt NO 20      | GOOD_SEEN_INACTIVE
            REFRESH rt UNAVAILABLE 0, REFRESH rt YES 20, INTROSPECT at NO 40 | GOOD_SEEN_INACTIVE
            REFRESH rt YES 0, REFRESH rt YES 5              | CONSUMED_TWICE
            REFRESH rt YES 0, REFRESH rt YES 20             | CONSUMED_TWICE
            ISSUE at WRONG 0                                | WRONG_ANSWER
            """)
    void catchesWhatMustNeverHappen(String history, Fault fault) {
        assertThat(Checker.check(parse(history))).map(Checker.Violation::fault).containsOnly(fault);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "REVOKE at YES 0, INTROSPECT at YES 5, INTROSPECT at NO 6",
                "REVOKE at UNAVAILABLE 0, INTROSPECT at YES 20, AUDIT at NO 40",
                "REFRESH rt LOST 0, REFRESH rt NO 20, AUDIT at NO 40",
                "REFRESH rt YES 0, REFRESH rt NO 5, AUDIT at NO 40",
                "REFRESH rt UNAVAILABLE 0, REFRESH rt YES 20, AUDIT at YES 40"
            })
    void allowsWhatOverlapOrABrokenConnectionExplains(String history) {
        assertThat(Checker.check(parse(history))).isEmpty();
    }

    private static List<Operation> parse(String history) {
        return Stream.of(history.split(", "))
                .map(step -> step.split(" "))
                .map(words -> new Operation(
                        Kind.valueOf(words[0]),
                        TOKENS.get(words[1]),
                        Outcome.valueOf(words[2]),
                        Long.parseLong(words[3]),
                        Long.parseLong(words[3]) + 10))
                .toList();
    }
}
