package dev.jeton.launcher.doctor;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.jeton.gateway.admin.roster.Gateways;
import dev.jeton.launcher.operator.Region;
import dev.jeton.processor.RegionNode;
import dev.jeton.processor.kafka.Deadlines;
import dev.jeton.schemas.internal.Presence;
import dev.jeton.schemas.internal.Report;
import dev.jeton.state.query.Deadline;
import dev.jeton.state.query.SharedTopic;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;

/**
 * What a region's running nodes say of themselves.
 *
 * @param reports from each partition's owner, or empty where none has answered
 * @param gateways those that have announced themselves meanwhile
 */
record Census(List<Optional<Report>> reports, List<Presence> gateways) {
    /** Long enough for every gateway's next announcement, and for a failover. */
    private static final Duration LISTENING_TIME = Gateways.INTERVAL.plusSeconds(3);

    /** Blocks for {@link #LISTENING_TIME}, or until every gateway on record has been heard. */
    static Census of(RegionNode node) {
        Set<String> onRecord = ConcurrentHashMap.newKeySet();
        Map<String, Presence> heard = new ConcurrentHashMap<>();
        SharedTopic topic = node.ownersTopic();
        topic.follow((key, value) -> Gateways.presenceIn(key, value)
                .ifPresentOrElse(
                        presence -> {
                            onRecord.add(key);
                            heard.put(key, presence);
                        },
                        () -> onRecord.remove(key)));
        topic.catchUp(Region.deadline()).join();
        // What was on record may be from a gateway that has stopped.
        heard.clear();
        Deadline end = Deadlines.after(LISTENING_TIME);
        while (!heard.keySet().containsAll(onRecord) && !Deadlines.hasPassed(end)) {
            LockSupport.parkNanos(MILLISECONDS.toNanos(50));
        }
        return new Census(
                node.tokenService().statuses(Deadlines.after(LISTENING_TIME)).join(), List.copyOf(heard.values()));
    }

    List<Report> answers() {
        return reports.stream().flatMap(Optional::stream).toList();
    }

    /** The broker's time, unless no processor has told it. */
    Optional<Long> brokerTimeMs() {
        return answers().stream()
                .map(Report::getBrokerTimeMs)
                .filter(ms -> ms > 0)
                .max(Comparator.naturalOrder());
    }
}
