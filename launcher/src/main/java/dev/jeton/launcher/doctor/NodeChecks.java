package dev.jeton.launcher.doctor;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.jeton.schemas.Format;
import dev.jeton.schemas.internal.Presence;
import dev.jeton.schemas.internal.Report;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The checks of a running region's nodes: that they are there, agree on the time, and keep up. */
record NodeChecks(Census census) {
    private static final long ALLOWED_SKEW_MS = 250;

    /** This machine's is known only against a tick, which may be some seconds old. */
    private static final long ALLOWED_OWN_SKEW_MS = 10_000;

    private static final long ALLOWED_REGION_LAG_MS = 30_000;
    private static final long ALLOWED_SWEEP_LAG_MS = 60_000;

    void checkNodes(boolean embedded, Findings findings) {
        List<String> unserved = IntStream.range(0, census.reports().size())
                .filter(partition -> census.reports().get(partition).isEmpty())
                .mapToObj(String::valueOf)
                .toList();
        long processors =
                census.answers().stream().map(Report::getNode).distinct().count();
        if (!unserved.isEmpty()) {
            findings.problem(
                    "No processor answers for partition " + String.join(", ", unserved)
                            + ". Start one, or read in its log how far it is. If it is ready, this machine cannot reach its internal port.");
        } else if (!embedded && processors == 1) {
            findings.warning("One processor has all the work, so a restart stops the service. Run a second.");
        }
        if (census.gateways().isEmpty()) {
            findings.problem("No gateway has announced itself. Start one, or upgrade those of release one.");
        } else if (census.gateways().stream()
                        .map(Presence::getRostersMap)
                        .distinct()
                        .count()
                > 1) {
            findings.warning(
                    "The gateways' configurations have different clients or users. Give all of them the same file.");
        }
        if (census.answers().stream().anyMatch(report -> report.getStoreFormat() < Format.STORE_VERSION)) {
            findings.warning(
                    "The upgrade from release one is not finished. Upgrade every processor, and run 'jeton finish-upgrade'.");
        }
        findings.otherwise("Every partition is served. Processors at work: " + processors + ". Gateways: "
                + census.gateways().size() + ".");
    }

    void checkClocks(long ownMs, Findings findings) {
        // No map, since gateways that listen on every address all have the same name.
        List<Map.Entry<String, Long>> skews = Stream.concat(
                        census.gateways().stream()
                                .map(gateway -> Map.entry(gateway.getNode(), gateway.getClockSkewMs())),
                        census.answers().stream().map(report -> Map.entry(report.getNode(), report.getClockSkewMs())))
                .toList();
        Map<String, Long> wrong = new TreeMap<>();
        skews.stream()
                .filter(skew -> Math.abs(skew.getValue()) > ALLOWED_SKEW_MS)
                .forEach(skew -> wrong.put(skew.getKey(), skew.getValue()));
        wrong.forEach((node, skewMs) -> findings.problem(describe("the node at " + node, skewMs)));
        census.brokerTimeMs()
                .filter(brokerMs -> Math.abs(ownMs - brokerMs) > ALLOWED_OWN_SKEW_MS)
                .ifPresent(brokerMs -> findings.warning(describe("this machine", ownMs - brokerMs)));
        if (!skews.isEmpty()) {
            findings.otherwise("Every node that answers is within " + ALLOWED_SKEW_MS + " ms of the broker.");
        }
    }

    private static String describe(String machine, long skewMs) {
        return "The clock of " + machine + " is " + Math.abs(skewMs) / 1e3 + " s "
                + (skewMs > 0 ? "ahead of" : "behind") + " the broker's. Set both from a time server.";
    }

    /** {@code peers} are the other regions that should be heard from, and {@code ignored} those that cannot be, each with the reason. */
    void checkLag(Set<String> peers, Map<String, String> ignored, Findings findings) {
        ignored.forEach((region, why) -> findings.problem("The mirrored region " + region + " is ignored: " + why));
        if (census.answers().isEmpty()) {
            return;
        }
        if (census.answers().stream()
                .anyMatch(report -> report.hasSweep()
                        && report.getBrokerTimeMs() - report.getSweep().getCurrentMs() > ALLOWED_SWEEP_LAG_MS)) {
            findings.warning(
                    "Expired tokens are not being removed. After a long stop that catches up by itself. Otherwise a clock is ahead: correct it now.");
        }
        peers.stream()
                .filter(region -> !ignored.containsKey(region))
                .sorted()
                .forEach(region -> checkPeer(region, findings));
        findings.otherwise("The partitions that answer are up to date"
                + (peers.isEmpty() ? "." : ", also with " + String.join(", ", new TreeSet<>(peers)) + "."));
    }

    private void checkPeer(String region, Findings findings) {
        long lagMs = census.answers().stream()
                .mapToLong(report -> lagBehind(region, report))
                .max()
                .orElse(0);
        if (lagMs > ALLOWED_REGION_LAG_MS) {
            findings.problem(
                    "Revocations from the region " + region
                            + (lagMs == Long.MAX_VALUE
                                    ? " have never arrived"
                                    : " are " + MILLISECONDS.toSeconds(lagMs) + " s behind")
                            + ". Check 'jeton mirror', and that region's processors. If it is gone for good, set its retired: true.");
        }
    }

    private static long lagBehind(String region, Report report) {
        return report.getPeersList().stream()
                .filter(peer -> peer.getRegion().equals(region))
                .mapToLong(peer -> report.getBrokerTimeMs() - peer.getAsOfMs())
                .findFirst()
                .orElse(Long.MAX_VALUE);
    }
}
