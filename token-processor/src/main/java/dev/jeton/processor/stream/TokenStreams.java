package dev.jeton.processor.stream;

import static org.apache.kafka.streams.state.Stores.keyValueStoreBuilder;

import com.google.common.base.Suppliers;
import dev.jeton.processor.commit.OffsetStamp;
import dev.jeton.processor.kafka.ClientMeters;
import dev.jeton.processor.kafka.ClusterException;
import dev.jeton.processor.kafka.Deadlines;
import dev.jeton.processor.kafka.Failures;
import dev.jeton.processor.kafka.KafkaAccess;
import dev.jeton.processor.kafka.TopicWatch;
import dev.jeton.processor.owner.LocalPartitions;
import dev.jeton.schemas.Topics;
import dev.jeton.state.query.Deadline;
import dev.jeton.state.store.Stores;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.function.Consumer;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.CloseOptions;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.errors.StreamsException;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The Kafka Streams application: it builds the topology, starts it, and replaces threads that fail. Thread-safe. */
public final class TokenStreams implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(TokenStreams.class);
    private static final Duration CLOSE_TIMEOUT = Duration.ofSeconds(15);

    /**
     * How long Streams must have been running to count as ready. A task moves in two rebalances, and between them its
     * next owner is running with nothing to do.
     */
    private static final Duration SETTLING_TIME = Duration.ofSeconds(1);

    private final TaskResumer resumer;
    private final StoreFlusher stores = new StoreFlusher();
    private final StreamClients clients;
    private final KafkaStreams streams;
    private final RestartBudget restarts = new RestartBudget(5, Duration.ofMinutes(1));
    private volatile String lastFailure = "see the log";
    private volatile Deadline settled = Deadlines.after(SETTLING_TIME);

    /** Starts it. {@code onFailure} is told if it stops for good. */
    public TokenStreams(
            KafkaAccess kafka,
            StreamSettings settings,
            LocalPartitions partitions,
            TopicWatch topics,
            OffsetStamp stamp,
            MeterRegistry meters,
            Consumer<String> onFailure) {
        RocksDbLibrary.load();
        resumer = new TaskResumer(kafka, topics, stamp);
        clients = new StreamClients(partitions.backoff(), partitions.pace());
        streams = new KafkaStreams(
                topology(partitions, meters), settings.toProperties(kafka, partitions.count()), clients);
        // Streams copies its thousands of metrics for each call, and a scrape makes many. Their values stay live.
        new ClientMeters(meters, "streams", Suppliers.memoizeWithExpiration(streams::metrics, Duration.ofSeconds(5)))
                .publishStreams();
        streams.setGlobalStateRestoreListener(new RestoreProgress());
        streams.setStandbyUpdateListener(new StandbyProgress());
        streams.setUncaughtExceptionHandler(this::onThreadDeath);
        streams.setStateListener((state, previous) -> {
            settled = Deadlines.after(SETTLING_TIME);
            if (state == KafkaStreams.State.ERROR) {
                onFailure.accept("The token processor keeps failing (" + lastFailure
                        + "); mend that, or delete the state folder, and start again.");
            }
        });
        try {
            streams.start();
        } catch (StreamsException e) {
            throw new ClusterException(
                    "The stores in " + settings.stateDir() + " cannot be opened (" + summaryOf(e)
                            + "); delete that folder, and they are restored from Kafka.",
                    e);
        }
    }

    private static String summaryOf(Throwable failure) {
        return String.valueOf(Failures.rootCauseOf(failure).getMessage())
                .lines()
                .findFirst()
                .orElse("");
    }

    /** Whether it has joined the group and restored what it was given. */
    public boolean isRunning() {
        return streams.state() == KafkaStreams.State.RUNNING && Deadlines.hasPassed(settled);
    }

    /** What the ids of its group members and producers start with. */
    public String process() {
        return clients.process();
    }

    /** Writes every store to disk. Blocks. */
    public void flushStores() {
        stores.flush();
    }

    private Topology topology(LocalPartitions partitions, MeterRegistry meters) {
        Topology topology = new Topology()
                .addSource("log", new ByteArrayDeserializer(), new ByteArrayDeserializer(), Topics.LOG)
                .addProcessor("ledger", () -> new LogProcessor(partitions, resumer, meters), "log")
                .addSink(
                        "events",
                        Topics.EVENTS,
                        OutputKey.SERIALIZER,
                        new ByteArraySerializer(),
                        OutputKey.PARTITIONER,
                        "ledger");
        for (String name : Stores.NAMES.all()) {
            topology.addStateStore(
                    keyValueStoreBuilder(stores.supplier(name), Serdes.Bytes(), Serdes.ByteArray()), "ledger");
        }
        return topology;
    }

    private StreamThreadExceptionResponse onThreadDeath(Throwable failure) {
        lastFailure = summaryOf(failure);
        boolean replace = restarts.tryRestart(System.nanoTime());
        LOG.error(
                replace ? "A stream thread failed, and is being replaced." : "A stream thread failed again.", failure);
        return replace ? StreamThreadExceptionResponse.REPLACE_THREAD : StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
    }

    /** Leaves the group, so that other processors take over at once. A plain close would stay in it. */
    @Override
    public void close() {
        resumer.stop();
        streams.close(CloseOptions.groupMembershipOperation(CloseOptions.GroupMembershipOperation.LEAVE_GROUP)
                .withTimeout(CLOSE_TIMEOUT));
        resumer.close();
    }
}
