package dev.jeton.processor.feed;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.jeton.processor.kafka.Deadlines;
import dev.jeton.processor.kafka.KafkaAccess;
import dev.jeton.processor.kafka.TopicSpec;
import dev.jeton.processor.kafka.TopicWatch;
import dev.jeton.processor.kafka.Watermark;
import dev.jeton.schemas.internal.Entry;
import dev.jeton.schemas.internal.TopicIds;
import dev.jeton.state.query.DenialLog;
import dev.jeton.state.query.UnavailableException;
import dev.jeton.state.store.StoredEntries;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A {@link DenialLog} on the denylist's changelog, which is already compacted, transactional and ordered.
 *
 * <p>One thread tails it into a {@link RecentDenials}. Another fetches a page at a time for whoever is further behind. So a
 * follower costs one page of memory however slow it is. Nothing starts before the first follower.
 */
public final class ChangelogFeed implements DenialLog, AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(ChangelogFeed.class);
    private static final String TOPIC = TopicSpec.CHANGELOGS.denylist();
    private static final Duration WAIT = Duration.ofSeconds(1);

    private final KafkaAccess kafka;
    private final long log;
    private final TopicWatch watch;
    private final List<TopicPartition> partitions;
    private final CompletableFuture<RecentDenials> tail = new CompletableFuture<>();
    private final Watermark polls = new Watermark(0);
    private final AtomicBoolean started = new AtomicBoolean();

    private final ExecutorService catchUpThread =
            Executors.newSingleThreadExecutor(new DefaultThreadFactory("jeton-feed-catch-up", true));
    private @Nullable KafkaConsumer<byte[], byte[]> catchUpConsumer;
    private volatile boolean closed;

    public ChangelogFeed(KafkaAccess kafka, TopicIds topics, TopicWatch watch, int partitionCount) {
        this.kafka = kafka;
        // The repair count is part of the log's id, so that after a repair every follower starts over.
        this.log = Uuid.fromString(topics.getIdsOrThrow(TOPIC)).getLeastSignificantBits() + topics.getRepairs();
        this.watch = watch;
        this.partitions = TopicSpec.partitionsOf(TOPIC, partitionCount);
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
        long seen = polls.reached();
        Optional<Page> recent = window.read(from);
        if (recent.isEmpty()) {
            return CompletableFuture.supplyAsync(() -> catchUp(from), catchUpThread);
        }
        return recent.get().entries().isEmpty()
                ? polls.when(seen + 1, Deadlines.after(WAIT), "nothing new")
                        .handle((more, silence) -> window.read(from).orElse(recent.get()))
                : completedFuture(recent.get());
    }

    private void keepTailing() {
        try (KafkaConsumer<byte[], byte[]> consumer = kafka.reader()) {
            consumer.assign(partitions);
            while (!closed) {
                try {
                    tailOnce(consumer);
                } catch (KafkaException e) {
                    LOG.warn("Cannot read {}: {}", TOPIC, e.getMessage());
                    LockSupport.parkNanos(WAIT.toNanos());
                }
            }
        } catch (RuntimeException e) {
            // Skipping the record would lose a revocation. Without heartbeats, followers stop trusting the feed.
            LOG.error("The revocation feed has stopped: a record in {} cannot be read: {}.", TOPIC, e.getMessage());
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
        polls.advanceTo(polls.reached() + 1);
    }

    private Page catchUp(Position from) {
        if (catchUpConsumer == null) {
            catchUpConsumer = kafka.reader();
            catchUpConsumer.assign(partitions);
        }
        KafkaConsumer<byte[], byte[]> consumer = catchUpConsumer;
        partitions.forEach(partition -> consumer.seek(partition, from.offsets().get(partition.partition())));
        List<Entry> entries = new ArrayList<>();

        for (ConsumerRecord<byte[], byte[]> record : consumer.poll(WAIT)) {
            entries.add(new Entry(record.partition(), StoredEntries.parse(record.value())));
        }
        // The next page starts at the consumer's position, and not right after the last record: a segment ends with a
        // transaction marker, and a fetch from there brings nothing else.
        List<Long> next = partitions.stream().map(consumer::position).toList();
        // A changelog that was made anew would give a snapshot that looks complete.
        if (!watch.areUnchanged()) {
            throw new UnavailableException("the denylist cannot be read");
        }
        return new Page(entries, new Position(from.log(), next), false, false);
    }

    @Override
    public void close() {
        closed = true;
        catchUpThread.execute(() -> Optional.ofNullable(catchUpConsumer).ifPresent(KafkaConsumer::close));
        catchUpThread.shutdown();
    }
}
