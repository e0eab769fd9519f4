package dev.jeton.mirror;

import static java.util.concurrent.TimeUnit.SECONDS;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.kafka.connect.errors.NotFoundException;
import org.apache.kafka.connect.mirror.MirrorMaker;
import org.apache.kafka.connect.mirror.MirrorMakerConfig;
import org.apache.kafka.connect.mirror.MirrorSourceConnector;
import org.apache.kafka.connect.mirror.SourceAndTarget;
import org.apache.kafka.connect.runtime.rest.entities.ConnectorStateInfo;

/** A running MirrorMaker. That leaves a failed task lying, so this reports one, and the process can be restarted. */
public final class Worker implements AutoCloseable {
    /** Until then a failure on record may be an earlier process's. */
    private static final int GRACE_SECONDS = 30;

    private final MirrorMaker mirror;
    private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();

    public Worker(Map<String, String> settings, Set<String> targets, Consumer<String> onFailure) {
        MirrorMakerConfig config = new MirrorMakerConfig(settings);
        mirror = new MirrorMaker(settings, List.copyOf(targets));
        mirror.start();
        List<SourceAndTarget> flows = config.clusterPairs().stream()
                .filter(flow -> targets.contains(flow.target()))
                .toList();
        var unused = timer.scheduleWithFixedDelay(
                () -> flows.forEach(flow -> failureOf(flow).ifPresent(onFailure)), GRACE_SECONDS, 5, SECONDS);
    }

    private Optional<String> failureOf(SourceAndTarget flow) {
        try {
            ConnectorStateInfo state = mirror.connectorStatus(flow, MirrorSourceConnector.class.getSimpleName());
            return Stream.concat(Stream.of(state.connector()), state.tasks().stream())
                    .filter(part -> part.state().equals("FAILED"))
                    .map(part -> "The flow " + flow + " has failed: "
                            + String.valueOf(part.trace()).lines().findFirst().orElse(""))
                    .findFirst();
        } catch (NotFoundException notStartedYet) {
            return Optional.empty();
        }
    }

    @Override
    public void close() {
        timer.shutdownNow();
        mirror.stop();
    }
}
