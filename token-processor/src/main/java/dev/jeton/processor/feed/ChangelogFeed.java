package dev.jeton.processor.feed;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import dev.jeton.processor.kafka.Deadlines;
import dev.jeton.processor.kafka.KafkaAccess;
import dev.jeton.processor.kafka.TopicSpec;
import dev.jeton.processor.kafka.TopicWatch;
import dev.jeton.schemas.internal.TopicIds;
import dev.jeton.state.query.Deadline;
import dev.jeton.state.query.DenialLog;
import dev.jeton.state.query.UnavailableException;
import dev.jeton.state.store.StoredEntries;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A {@link DenialLog} on the denylist's changelog, which is already compacted and ordered.
 *
 * <p>One thread tails it into a {@link RecentDenials}, and a {@link CatchUpReader} serves whoever is further behind. So a
 * follower costs one page of memory however slow it is. Nothing starts before the first follower.
 */
public final class ChangelogFeed implements DenialLog, AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(ChangelogFeed.class);
    private static final String TOPIC = TopicSpec.CHANGELOGS.denylist();
    private static final Duration WAIT = Duration.ofSeconds(1);

    /**
     * A denial follows from a log that is durable already, so one that is aborted is written again. Nobody need wait for its commit.
     * Every reader must see the same records, or a follower could get an aborted heartbeat without the denials before it.
     */
    static final Map<String, Object> UNCOMMITTED = Map.of(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_uncommitted");

    private final KafkaAccess kafka;
    private final long log;
    private final List<TopicPartition> partitions;
    private final CompletableFuture<RecentDenials> tail = new CompletableFuture<>();

    /** Completes when the tail has next been polled. All followers share it. */
    private final AtomicReference<CompletableFuture<Void>> nextPoll = new AtomicReference<>(new CompletableFuture<>());

    private final AtomicBoolean started = new AtomicBoolean();

    private final CatchUpReader catchUp;
    private Deadline nextWake = Deadlines.after(WAIT);
    private volatile boolean closed;

    public ChangelogFeed(KafkaAccess kafka, TopicIds topics, TopicWatch watch, int partitionCount) {
        this.kafka = kafka;
        // The repair count is part of the log's id, so that after a repair every follower starts over.
        this.log = Uuid.fromString(topics.getIdsOrThrow(TOPIC)).getLeastSignificantBits() + topics.getRepairs();
        this.partitions = TopicSpec.partitionsOf(TOPIC, partitionCount);
        this.catchUp = new CatchUpReader(kafka, partitions, watch);
    }

    @Override
    public CompletableFuture<Page> read(Position from) {
        if (started.compareAndSet(false, true)) {
            new DefaultThreadFactory("jeton-feed-tail", true)
                    .newThread(this::keepTailing)
                    .start();
        }
        return Deadlines.bound(tail.copy(), Deadlines.after(WAIT.multipliedBy(3)), "the denylist cannot be read")
                .thenCompose(window -> {
                    if (from.log() == log && from.offsets().size() == partitions.size()) {
                        return read(from, window);
                    }
                    return completedFuture(new Page(
                            List.of(), new Position(log, Collections.nCopies(partitions.size(), 0L)), true, false));
                });
    }

    private CompletableFuture<Page> read(Position from, RecentDenials window) {
        CompletableFuture<Void> polled = requireNonNull(nextPoll.get());
        Optional<Page> recent = window.read(from);
        if (recent.isEmpty()) {
            return catchUp.read(from);
        }
        return recent.get().entries().isEmpty()
                ? polled.thenApply(more -> window.read(from).orElse(recent.get()))
                : completedFuture(recent.get());
    }

    private void keepTailing() {
        try (KafkaConsumer<byte[], byte[]> consumer = kafka.reader(UNCOMMITTED)) {
            consumer.assign(partitions);
            while (!closed) {
                try {
                    tailOnce(consumer);
                } catch (KafkaException e) {
                    LOG.warn("Cannot read {}: {}", TOPIC, e.getMessage());
                    wakeFollowers();
                    LockSupport.parkNanos(WAIT.toNanos());
                }
            }
        } catch (RuntimeException e) {
            // Skipping the record would lose a revocation. Without heartbeats, followers stop trusting the feed.
            LOG.error("The revocation feed has stopped: a record in {} cannot be read: {}.", TOPIC, e.getMessage());
        } finally {
            requireNonNull(nextPoll.getAndSet(failedFuture(new UnavailableException("the denylist cannot be read"))))
                    .complete(null);
        }
    }

    private void tailOnce(KafkaConsumer<byte[], byte[]> consumer) {
        if (!tail.isDone()) {

            consumer.seekToEnd(partitions);
            tail.complete(new RecentDenials(
                    partitions.stream().map(consumer::position).toList()));
        }
        ConsumerRecords<byte[], byte[]> records = consumer.poll(WAIT);
        records.forEach(
                record -> tail.join().add(record.partition(), record.offset(), StoredEntries.parse(record.value())));
        partitions.forEach(partition -> tail.join().skipTo(partition.partition(), consumer.position(partition)));
        // A poll also returns for a commit's marker, which is no news.
        if (!records.isEmpty() || Deadlines.hasPassed(nextWake)) {
            wakeFollowers();
        }
    }

    private void wakeFollowers() {
        nextWake = Deadlines.after(WAIT.dividedBy(2));
        requireNonNull(nextPoll.getAndSet(new CompletableFuture<>())).complete(null);
    }

    @Override
    public void close() {
        closed = true;
        catchUp.close();
    }
}
