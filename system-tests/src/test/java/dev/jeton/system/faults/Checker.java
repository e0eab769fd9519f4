package dev.jeton.system.faults;

import dev.jeton.system.faults.Operation.Held;
import dev.jeton.system.faults.Operation.Kind;
import dev.jeton.system.faults.Operation.Outcome;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** Looks through a history for answers that no order of its overlapping requests could explain. */
final class Checker {
    enum Fault {
        LOST_WRITE,
        REVOKED_SEEN_ACTIVE,
        GOOD_SEEN_INACTIVE,
        CONSUMED_TWICE,
        WRONG_ANSWER
    }

    record Violation(Fault fault, Operation operation, List<Operation> writesToItsGrant) {}

    private Checker() {}

    static List<Violation> check(Collection<Operation> history) {
        List<Violation> violations = new ArrayList<>();
        for (List<Operation> ofGrant : history.stream()
                .collect(Collectors.groupingBy(operation -> operation.token().grant()))
                .values()) {
            List<Operation> writes = ofGrant.stream()
                    .filter(operation -> operation.kind() == Kind.REFRESH || operation.kind() == Kind.REVOKE)
                    .toList();
            ofGrant.forEach(operation -> faultIn(operation, writes)
                    .ifPresent(fault -> violations.add(new Violation(fault, operation, writes))));
        }
        return violations;
    }

    private static Optional<Fault> faultIn(Operation seen, List<Operation> writes) {
        if (seen.outcome() == Outcome.WRONG) {
            return Optional.of(Fault.WRONG_ANSWER);
        }
        if (seen.kind() == Kind.ISSUE || seen.kind() == Kind.REVOKE || seen.failed()) {
            return Optional.empty();
        }
        List<Operation> others = writes.stream().filter(write -> write != seen).toList();
        if (seen.outcome() == Outcome.NO) {
            return mayBeDead(seen, others)
                    ? Optional.empty()
                    : Optional.of(seen.kind() == Kind.AUDIT ? Fault.LOST_WRITE : Fault.GOOD_SEEN_INACTIVE);
        }
        if (seen.kind() == Kind.REFRESH
                && others.stream().anyMatch(other -> spends(other, seen.token()) && other.outcome() == Outcome.YES)) {
            return Optional.of(Fault.CONSUMED_TWICE);
        }
        return isSurelyDead(seen, others)
                ? Optional.of(seen.kind() == Kind.AUDIT ? Fault.LOST_WRITE : Fault.REVOKED_SEEN_ACTIVE)
                : Optional.empty();
    }

    private static boolean isSurelyDead(Operation seen, List<Operation> writes) {
        return writes.stream()
                .filter(write -> write.outcome() == Outcome.YES && write.end() < seen.start())
                .anyMatch(write -> revokes(write, seen.token()) || spends(write, seen.token()));
    }

    private static boolean mayBeDead(Operation seen, List<Operation> writes) {
        List<Operation> begun =
                writes.stream().filter(write -> write.start() < seen.end()).toList();
        return begun.stream()
                .anyMatch(write -> revokes(write, seen.token())
                        || (spends(write, seen.token()) && (seen.kind() != Kind.REFRESH || mayStand(write, seen)))
                        || begun.stream().anyMatch(earlier -> mayBeReuse(earlier, write)));
    }

    private static boolean mayBeReuse(Operation earlier, Operation later) {
        return earlier != later
                && later.kind() == Kind.REFRESH
                && spends(earlier, later.token())
                && mayStand(earlier, later);
    }

    // A refresh that was answered 503 costs nothing, once that answer has been given.
    private static boolean mayStand(Operation refresh, Operation later) {
        return refresh.outcome() == Outcome.UNAVAILABLE
                ? refresh.end() > later.start() && refresh.start() < later.end()
                : refresh.outcome() != Outcome.NO && refresh.start() < later.end();
    }

    private static boolean spends(Operation write, Held token) {
        return write.kind() == Kind.REFRESH && write.token().equals(token);
    }

    private static boolean revokes(Operation write, Held token) {
        Held revoked = write.token();
        return write.kind() == Kind.REVOKE
                && (revoked.refresh() || revoked.equals(token) || (revoked.clientSide() && token.refresh()));
    }
}
