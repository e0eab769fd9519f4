package dev.jeton.system.faults;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jeton.system.faults.Checker.Anomaly;
import dev.jeton.system.faults.Operation.Grant;
import dev.jeton.system.faults.Operation.Held;
import dev.jeton.system.faults.Operation.Kind;
import dev.jeton.system.faults.Operation.Outcome;
import dev.jeton.system.faults.Operation.Type;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Doctored histories of one grant. A step is its kind, token, outcome and start in milliseconds, and then its region
 * unless that is eu. Each takes 10 ms.
 */
class CheckerTest {
    private static final Grant SERVER_SIDE = new Grant(1, false, "app");
    private static final Map<String, Held> TOKENS = Map.of(
            "at", new Held(SERVER_SIDE, Type.ACCESS, "at"),
            "jwt", new Held(new Grant(1, true, "app"), Type.ACCESS, "jwt"),
            "rt", new Held(SERVER_SIDE, Type.REFRESH, "rt"),
            "code", new Held(SERVER_SIDE, Type.CODE, "code"));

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
    void catchesWhatMustNeverHappen(String history, Anomaly anomaly) {
        assertCaught(history, anomaly);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            REDEEM code YES 0, REDEEM code YES 5            | CONSUMED_TWICE
            REDEEM code YES 0, REDEEM code YES 20           | CONSUMED_TWICE
            REDEEM code YES 0, REDEEM code YES 5 us         | CONSUMED_TWICE
            REDEEM code NO 0                                | GOOD_SEEN_INACTIVE
            REDEEM code NO 0, REDEEM code NO 5 us           | GOOD_SEEN_INACTIVE
            REDEEM code UNAVAILABLE 0, REDEEM code NO 20    | GOOD_SEEN_INACTIVE
            REDEEM code YES 0, AUDIT at NO 20               | LOST_WRITE
            """)
    void catchesACodeThatIsRedeemedTwiceOrRefused(String history, Anomaly anomaly) {
        assertCaught(history, anomaly);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            REVOKE jwt YES 0, VERIFY jwt YES 3011           | VERIFIER_TOO_STALE
            REVOKE rt YES 0, VERIFY jwt YES 3011            | VERIFIER_TOO_STALE
            REVOKE jwt YES 0, CONVERGE 20, VERIFY jwt YES 3031 us    | VERIFIER_TOO_STALE
            REVOKE jwt YES 0, VERIFY jwt NO 20, VERIFY jwt YES 40    | VERIFIER_FORGOT
            ISSUE jwt YES 0, VERIFY jwt NO 20               | GOOD_SEEN_INACTIVE
            ISSUE jwt YES 0, VERIFY jwt WRONG 20            | WRONG_ANSWER
            REVOKE jwt YES 0, AUDIT_OFFLINE jwt YES 20      | LOST_WRITE
            ISSUE jwt YES 0, AUDIT_OFFLINE jwt NO 20        | LOST_WRITE
            REVOKE jwt LOST 0, AUDIT jwt NO 20, AUDIT_OFFLINE jwt YES 40 | DIVERGED
            """)
    void catchesAVerifierThatIsWrong(String history, Anomaly anomaly) {
        assertCaught(history, anomaly);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ISSUE at YES 0, INTROSPECT at NO 20 us          | GOOD_SEEN_INACTIVE
            REVOKE at YES 0 us, INTROSPECT at YES 20 us     | REVOKED_SEEN_ACTIVE
            REVOKE at YES 0, CONVERGE 20, INTROSPECT at YES 40 us    | REVOKED_SEEN_ACTIVE
            REFRESH rt YES 0, CONVERGE 20, REFRESH rt YES 40 us      | REVOKED_SEEN_ACTIVE
            REVOKE rt YES 0, REFRESH rt YES 20 us, AUDIT at YES 40 us | LOST_WRITE
            REFRESH rt YES 0, REFRESH rt YES 5 us, AUDIT at YES 40   | REUSE_UNPUNISHED
            REVOKE at LOST 0, AUDIT at NO 20, AUDIT at YES 20 us     | DIVERGED
            """)
    void catchesRegionsThatBreakTheirPromises(String history, Anomaly anomaly) {
        assertCaught(history, anomaly);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "REVOKE at YES 0, INTROSPECT at YES 5, INTROSPECT at NO 6",
                "REVOKE at UNAVAILABLE 0, INTROSPECT at YES 20, AUDIT at NO 40",
                "REFRESH rt LOST 0, REFRESH rt NO 20, AUDIT at NO 40",
                "REFRESH rt YES 0, REFRESH rt NO 5, AUDIT at NO 40",
                "REFRESH rt UNAVAILABLE 0, REFRESH rt YES 20, AUDIT at YES 40",
                "REDEEM code YES 0, REDEEM code NO 5 us, AUDIT at NO 40",
                "REDEEM code LOST 0, REDEEM code NO 20"
            })
    void allowsWhatOverlapOrABrokenConnectionExplains(String history) {
        assertThat(Checker.check(parse(history))).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "REVOKE jwt YES 0, VERIFY jwt YES 3009, VERIFY jwt UNAVAILABLE 4000, VERIFY jwt NO 5000",
                "REVOKE jwt YES 0, VERIFY jwt NO 20, VERIFY jwt YES 9000 us",
                "REVOKE at YES 0, INTROSPECT at YES 20 us, AUDIT at NO 40, AUDIT at NO 40 us",
                "REVOKE at YES 0, CONVERGE 5, INTROSPECT at YES 40 us",
                "REFRESH rt YES 0, REFRESH rt YES 20 us, INTROSPECT at YES 40, AUDIT at NO 60",
                "REFRESH rt UNAVAILABLE 0, REFRESH rt NO 20 us, AUDIT at NO 40"
            })
    void allowsWhatLagExplains(String history) {
        assertThat(Checker.check(parse(history))).isEmpty();
    }

    private static void assertCaught(String history, Anomaly anomaly) {
        assertThat(Checker.check(parse(history)))
                .map(Checker.Violation::anomaly)
                .containsOnly(anomaly);
    }

    private static List<Operation> parse(String history) {
        return Stream.of(history.split(", ")).map(step -> step(step.split(" "))).toList();
    }

    private static Operation step(String[] words) {
        Kind kind = Kind.valueOf(words[0]);
        long start = MILLISECONDS.toNanos(Long.parseLong(words[kind == Kind.CONVERGE ? 1 : 3]));
        long end = start + MILLISECONDS.toNanos(10);
        if (kind == Kind.CONVERGE) {
            return Operation.convergence(start, end);
        }
        String region = words.length > 4 ? words[4] : "eu";
        return new Operation(kind, TOKENS.get(words[1]), region, Outcome.valueOf(words[2]), start, end, "");
    }
}
