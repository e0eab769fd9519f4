package dev.jeton.system.faults;

import dev.jeton.system.faults.Checker.Violation;
import dev.jeton.system.faults.Operation.Kind;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** Puts a run into words. Times of day are in UTC, for finding the same moment in the processes' output. */
final class Report {
    /** Planned changes, during which no request should fail. */
    private static final Set<Fault> PLANNED = Set.of(Fault.ADD_PROCESSOR, Fault.ROLLING_RESTART);

    private static final int MOST_LISTED = 30;

    /** From a fault's start until it had healed. */
    private record Window(Fault fault, long start, long end) {
        boolean covers(Operation operation) {
            return operation.end() >= start && operation.start() <= end;
        }
    }

    private final long started = System.nanoTime();
    private final Instant startedAt = Instant.now();
    private final List<Window> windows = new ArrayList<>();

    /** Notes a fault that has just healed, and returns a line about it. */
    String healed(Fault fault, String target, long start, long serving) {
        long end = System.nanoTime();
        windows.add(new Window(fault, start, end));
        return "%s #%d %s (%s) took %.1f s, of which %.1f s to converge"
                .formatted(timeOf(start), windows.size(), fault, target, (end - start) / 1e9, (end - serving) / 1e9);
    }

    String summary(long seed, Collection<Operation> history, List<Duration> failovers) {
        List<Operation> requests = history.stream()
                .filter(operation -> operation.kind().isRequest())
                .toList();
        StringBuilder text = new StringBuilder();
        text.append("Seed %d: %d faults in %.0f s. %,d operations, of which %,d redeemed a code and %,d failed. "
                .formatted(
                        seed,
                        windows.size(),
                        (System.nanoTime() - started) / 1e9,
                        requests.size(),
                        count(requests, request -> request.kind() == Kind.REDEEM),
                        count(requests, Operation::failed)));
        text.append("%,d offline checks, of which %,d were unknown, and %,d audits.%n"
                .formatted(
                        count(history, operation -> operation.kind() == Kind.VERIFY),
                        count(history, operation -> operation.kind() == Kind.VERIFY && operation.failed()),
                        count(history, operation -> operation.kind().isAudit())));
        text.append(
                "| Fault | Times | Mean length | Requests meanwhile | Failed | Of those, issues | Slowest answer |\n");
        text.append("|---|--:|--:|--:|--:|--:|--:|\n");
        windows.stream()
                .collect(Collectors.groupingBy(Window::fault, TreeMap::new, Collectors.toList()))
                .forEach((fault, times) -> text.append(row(fault, times, requests)));
        text.append("Failover after kill -9, in seconds: %s%n"
                .formatted(failovers.stream()
                        .sorted()
                        .map(time -> "%.1f".formatted(time.toMillis() / 1e3))
                        .toList()));
        windows.stream()
                .filter(window -> PLANNED.contains(window.fault()))
                .forEach(window -> requests.stream()
                        .filter(request -> request.failed() && isDuring(window, request))
                        .limit(MOST_LISTED)
                        .forEach(request ->
                                text.append("Failed during %s: %s%n".formatted(window.fault(), line(request)))));
        return text.toString();
    }

    /** The earliest violation of each of the first grants that have any. */
    String violations(List<Violation> violations) {
        StringBuilder text = new StringBuilder(violations.stream()
                .collect(Collectors.groupingBy(Violation::anomaly, TreeMap::new, Collectors.counting()))
                .toString());
        Set<Operation.Grant> listed = new HashSet<>();
        for (Violation violation : violations.stream()
                .sorted(Comparator.comparing(found -> found.operation().end()))
                .toList()) {
            if (listed.size() < MOST_LISTED
                    && listed.add(violation.operation().token().grant())) {
                text.append("%n%s: %s".formatted(violation.anomaly(), line(violation.operation())));
                violation
                        .writesToItsGrant()
                        .forEach(write -> text.append("\n    ").append(line(write)));
            }
        }
        return text.toString();
    }

    /** A request that is still under way when the next fault begins counts for that one alone. */
    private boolean isDuring(Window window, Operation request) {
        return window.covers(request)
                && windows.stream().noneMatch(later -> later.start() > window.start() && later.covers(request));
    }

    private String row(Fault fault, List<Window> times, List<Operation> requests) {
        List<Operation> during = requests.stream()
                .filter(request -> times.stream().anyMatch(window -> isDuring(window, request)))
                .toList();
        long length = times.stream()
                .mapToLong(window -> window.end() - window.start())
                .sum();
        long slowest = during.stream()
                .mapToLong(request -> request.end() - request.start())
                .max()
                .orElse(0);
        return "| %s | %d | %.1f s | %,d | %d | %d | %.1f s |%n"
                .formatted(
                        fault,
                        times.size(),
                        length / 1e9 / times.size(),
                        during.size(),
                        count(during, Operation::failed),
                        count(during, request -> request.failed() && request.kind() == Kind.ISSUE),
                        slowest / 1e9);
    }

    private String line(Operation operation) {
        return "%s for %d ms, %s %s at %s: %s %s"
                .formatted(
                        timeOf(operation.start()),
                        (operation.end() - operation.start()) / 1_000_000,
                        operation.kind(),
                        operation.token(),
                        operation.region(),
                        operation.outcome(),
                        operation.detail().replaceAll("<[^>]*>|\\s+", " ").replaceAll(" +", " "));
    }

    private Instant timeOf(long nanos) {
        return startedAt.plusNanos(nanos - started).truncatedTo(ChronoUnit.MILLIS);
    }

    private static long count(Collection<Operation> operations, Predicate<Operation> counts) {
        return operations.stream().filter(counts).count();
    }
}
