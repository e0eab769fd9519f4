package dev.jeton.system.faults;

import dev.jeton.system.faults.Operation.Held;
import dev.jeton.system.faults.Operation.Kind;
import dev.jeton.system.faults.Operation.Outcome;
import dev.jeton.system.faults.Operation.Type;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Looks through a history for answers that no order of its overlapping requests could explain. An instance judges one
 * grant, since no request concerns two.
 */
final class Checker {
    /** The {@code maxStaleness} of the verifiers whose answers are in a history. */
    static final Duration STALENESS_BOUND = Duration.ofSeconds(3);

    enum Anomaly {
        LOST_WRITE,
        REVOKED_SEEN_ACTIVE,
        GOOD_SEEN_INACTIVE,
        CONSUMED_TWICE,
        /** A verifier accepted a token whose revocation was older than its staleness bound. */
        VERIFIER_TOO_STALE,
        /** A verifier accepted a token that it had called revoked. */
        VERIFIER_FORGOT,
        /** Two regions each accepted one refresh token, and its grant lives on. */
        REUSE_UNPUNISHED,
        /** The regions, or a region and its verifier, differ on a token at the audit. */
        DIVERGED,
        WRONG_ANSWER
    }

    record Violation(Anomaly anomaly, Operation operation, List<Operation> writesToItsGrant) {}

    private final List<Operation> ofGrant;
    private final List<Operation> writes;
    private final List<Operation> convergences;

    private Checker(List<Operation> ofGrant, List<Operation> convergences) {
        this.ofGrant = ofGrant;
        this.convergences = convergences;
        this.writes = ofGrant.stream()
                .filter(operation -> operation.kind().spends() || operation.kind() == Kind.REVOKE)
                .toList();
    }

    static List<Violation> check(Collection<Operation> history) {
        List<Operation> convergences = history.stream()
                .filter(operation -> operation.kind() == Kind.CONVERGE)
                .toList();
        return history.stream()
                .filter(operation -> operation.kind() != Kind.CONVERGE)
                .collect(Collectors.groupingBy(
                        operation -> operation.token().grant().number()))
                .values()
                .stream()
                .flatMap(ofGrant -> new Checker(ofGrant, convergences).violations())
                .toList();
    }

    private Stream<Violation> violations() {
        return ofGrant.stream()
                .flatMap(seen -> anomalyIn(seen).map(anomaly -> new Violation(anomaly, seen, writes)).stream());
    }

    private Optional<Anomaly> anomalyIn(Operation seen) {
        if (seen.outcome() == Outcome.WRONG) {
            return Optional.of(Anomaly.WRONG_ANSWER);
        }
        if (seen.kind() == Kind.ISSUE || seen.kind() == Kind.REVOKE || seen.kind() == Kind.MANAGE || seen.failed()) {
            return Optional.empty();
        }
        List<Operation> others = writes.stream().filter(write -> write != seen).toList();
        return seen.outcome() == Outcome.NO ? anomalyInRefusal(seen, others) : anomalyInAcceptance(seen, others);
    }

    private static Optional<Anomaly> anomalyInRefusal(Operation seen, List<Operation> writes) {
        return mayBeDead(seen, writes)
                ? Optional.empty()
                : Optional.of(seen.kind().isAudit() ? Anomaly.LOST_WRITE : Anomaly.GOOD_SEEN_INACTIVE);
    }

    private Optional<Anomaly> anomalyInAcceptance(Operation seen, List<Operation> writes) {
        if (seen.kind() == Kind.VERIFY) {
            return anomalyInVerification(seen);
        }
        if (seen.kind().isAudit()) {
            return anomalyInAudit(seen);
        }
        if (seen.kind().spends() && writes.stream().anyMatch(other -> excludes(other, seen))) {
            return Optional.of(Anomaly.CONSUMED_TWICE);
        }
        return isKnownDead(seen, seen.start()) ? Optional.of(Anomaly.REVOKED_SEEN_ACTIVE) : Optional.empty();
    }

    private Optional<Anomaly> anomalyInVerification(Operation valid) {
        if (isKnownDead(valid, valid.start() - STALENESS_BOUND.toNanos())) {
            return Optional.of(Anomaly.VERIFIER_TOO_STALE);
        }
        return refusalsOf(valid.token())
                        .anyMatch(refusal -> refusal.kind() == Kind.VERIFY
                                && refusal.sharesRegionWith(valid)
                                && refusal.end() < valid.start())
                ? Optional.of(Anomaly.VERIFIER_FORGOT)
                : Optional.empty();
    }

    // The regions have converged by now, so a write counts wherever it was made.
    private Optional<Anomaly> anomalyInAudit(Operation active) {
        if (writes.stream().anyMatch(write -> ends(write, active.token()))) {
            return Optional.of(Anomaly.LOST_WRITE);
        }
        if (isRefreshedInTwoRegions()) {
            return Optional.of(Anomaly.REUSE_UNPUNISHED);
        }
        return refusalsOf(active.token()).anyMatch(refusal -> refusal.kind().isAudit())
                ? Optional.of(Anomaly.DIVERGED)
                : Optional.empty();
    }

    private Stream<Operation> refusalsOf(Held token) {
        return ofGrant.stream()
                .filter(other -> other.outcome() == Outcome.NO && other.token().equals(token));
    }

    private boolean isRefreshedInTwoRegions() {
        List<Operation> accepted = writes.stream()
                .filter(write -> write.kind() == Kind.REFRESH && write.outcome() == Outcome.YES)
                .toList();
        return accepted.stream()
                .anyMatch(one -> accepted.stream()
                        .anyMatch(other -> spends(other, one.token()) && !other.sharesRegionWith(one)));
    }

    /** Whether the token had ended by this time, as far as the region that was asked must have known. */
    private boolean isKnownDead(Operation seen, long time) {
        return writes.stream()
                .filter(write -> ends(write, seen.token()))
                .anyMatch(write -> write.sharesRegionWith(seen) ? write.end() < time : isMirroredBy(write, time));
    }

    private boolean isMirroredBy(Operation write, long time) {
        return convergences.stream().anyMatch(wait -> write.end() < wait.start() && wait.end() < time);
    }

    // A code is accepted once in all, and a refresh token once in each region.
    private static boolean excludes(Operation one, Operation other) {
        return one.outcome() == Outcome.YES
                && spends(one, other.token())
                && (one.kind() == Kind.REDEEM || one.sharesRegionWith(other));
    }

    private static boolean mayBeDead(Operation seen, List<Operation> writes) {
        List<Operation> begun =
                writes.stream().filter(write -> write.start() < seen.end()).toList();
        return begun.stream()
                .anyMatch(write -> revokes(write, seen.token())
                        || (spends(write, seen.token()) && (!seen.kind().spends() || mayStand(write, seen)))
                        || begun.stream().anyMatch(earlier -> mayBeReuse(earlier, write)));
    }

    private static boolean mayBeReuse(Operation earlier, Operation later) {
        return earlier != later && later.kind().spends() && spends(earlier, later.token()) && mayStand(earlier, later);
    }

    // A use that was answered 503 costs nothing in its own region, once that answer has been given.
    private static boolean mayStand(Operation use, Operation later) {
        boolean withdrawn =
                use.outcome() == Outcome.UNAVAILABLE && use.sharesRegionWith(later) && use.end() <= later.start();
        return use.start() < later.end() && use.outcome() != Outcome.NO && !withdrawn;
    }

    private static boolean ends(Operation write, Held token) {
        return write.outcome() == Outcome.YES && (revokes(write, token) || spends(write, token));
    }

    private static boolean spends(Operation write, Held token) {
        return write.kind().spends() && write.token().equals(token);
    }

    private static boolean revokes(Operation write, Held token) {
        Held revoked = write.token();
        return write.kind() == Kind.REVOKE
                && (revoked.type() == Type.REFRESH
                        || revoked.equals(token)
                        || (revoked.isAccessJwt() && token.type() == Type.REFRESH));
    }
}
