package dev.jeton.gateway.realm.registry;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import com.google.protobuf.InvalidProtocolBufferException;
import dev.jeton.schemas.Format;
import dev.jeton.schemas.NewerFormatException;
import dev.jeton.schemas.Topics;
import dev.jeton.schemas.internal.ClientRecord;
import dev.jeton.state.query.SharedTopic;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.time.Clock;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Copies other regions' clients from their mirrored topics, on a thread of its own. Every gateway does, and a repeat changes nothing. */
public final class MirroredClients implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(MirroredClients.class);
    private static final long PAUSE_MS = 1_000;

    /** After this many looks, a region whose other topics are here should have its clients here too. */
    private static final int LOOKS_BEFORE_WARNING = 120;

    private final RecordCopier copier;
    private final Supplier<Set<String>> regions;
    private final Function<String, Optional<SharedTopic>> topics;
    private final Clock clock;
    private final BlockingQueue<ClientRecord> waiting = new ArrayBlockingQueue<>(RecordCopier.BATCH);
    private final Set<String> followed = new HashSet<>();
    private final Map<String, Integer> looks = new HashMap<>();
    private final List<ClientRecord> batch = new ArrayList<>();
    private final ScheduledExecutorService thread =
            Executors.newSingleThreadScheduledExecutor(new DefaultThreadFactory("jeton-client-intake", true));

    /**
     * Starts copying.
     *
     * @param regions those whose facts may be merged here, at each moment
     * @param topics opens a region's mirrored topic, if there is one yet
     */
    public MirroredClients(
            ClientRegistry registry,
            Supplier<Set<String>> regions,
            Function<String, Optional<SharedTopic>> topics,
            Clock clock) {
        this.copier = new RecordCopier(registry);
        this.regions = regions;
        this.topics = topics;
        this.clock = clock;
        var unusedLooks =
                thread.scheduleWithFixedDelay(() -> quietly(this::followNewRegions), 0, PAUSE_MS, MILLISECONDS);
        var unusedCopies = thread.scheduleWithFixedDelay(() -> quietly(this::copyBatch), 0, 1, MILLISECONDS);
    }

    private void copyBatch() {
        try {
            if (batch.isEmpty()) {
                Optional.ofNullable(waiting.poll(PAUSE_MS, MILLISECONDS)).ifPresent(batch::add);
                waiting.drainTo(batch, RecordCopier.BATCH - 1);
            }
            if (!batch.isEmpty()) {
                copier.copyMirrored(batch, clock.millis());
                batch.clear();
            }
        } catch (InterruptedException closed) {
            Thread.currentThread().interrupt();
        }
    }

    private static void quietly(Runnable step) {
        try {
            step.run();
        } catch (RuntimeException e) {
            // Kafka's absence is reported elsewhere. The step is tried again.
            LOG.debug("Cannot copy other regions' clients.", e);
            LockSupport.parkNanos(MILLISECONDS.toNanos(PAUSE_MS));
        }
    }

    private void followNewRegions() {
        for (String region : regions.get()) {
            if (!followed.contains(region)) {
                topics.apply(region).ifPresentOrElse(topic -> follow(region, topic), () -> noteMissing(region));
            }
        }
    }

    private void follow(String region, SharedTopic topic) {
        followed.add(region);
        topic.follow((name, value) -> {
            // Claims and the removal of superseded records are each region's own affair.
            if (value != null
                    && TopicKey.parse(name).filter(key -> !key.isClaim()).isPresent()) {
                enqueue(region, value);
            }
        });
    }

    private void enqueue(String region, byte[] value) {
        try {
            waiting.put(Format.parse(ClientRecord.parser(), value));
        } catch (InvalidProtocolBufferException | NewerFormatException e) {
            // The next start reads the topic again, so an upgrade loses nothing.
            LOG.error("Skipped a record in {}: {}.", Topics.mirrored(region, Topics.CLIENTS), e.getMessage());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void noteMissing(String region) {
        if (looks.merge(region, 1, Integer::sum) == LOOKS_BEFORE_WARNING) {
            LOG.warn(
                    "The region '{}' is mirrored here without its topic {}, so its run-time clients are unknown here. Upgrade it and its mirror.",
                    region,
                    Topics.CLIENTS);
        }
    }

    @Override
    public void close() {
        thread.shutdownNow();
    }
}
