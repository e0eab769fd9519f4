package dev.jeton.processor.feed;

import static java.util.Objects.requireNonNullElse;

import dev.jeton.processor.kafka.KafkaAccess;
import dev.jeton.processor.kafka.TopicWatch;
import dev.jeton.state.query.DenialLog;
import dev.jeton.state.query.UnavailableException;
import dev.jeton.state.store.StoredEntries;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * Fetches pages of the denylist's changelog for followers that are too far behind for {@link RecentDenials}. They take turns on one
 * thread, so that snapshots leave the CPU to those who keep up, and those at the same position share a page. Thread-safe.
 */
final class CatchUpReader implements AutoCloseable {
    private static final Duration WAIT = Duration.ofSeconds(1);

    /** Bounds all snapshots together to half a million entries a second. */
    private static final Duration REST_PER_ENTRY = Duration.ofNanos(2_000);

    private final KafkaAccess kafka;
    private final List<TopicPartition> partitions;
    private final TopicWatch watch;
    private final ExecutorService thread =
            Executors.newSingleThreadExecutor(new DefaultThreadFactory("jeton-feed-catch-up", true));
    private final Map<DenialLog.Position, List<CompletableFuture<DenialLog.Page>>> waiting = new HashMap<>();
    private @Nullable KafkaConsumer<byte[], byte[]> opened;

    CatchUpReader(KafkaAccess kafka, List<TopicPartition> partitions, TopicWatch watch) {
        this.kafka = kafka;
        this.partitions = partitions;
        this.watch = watch;
    }

    synchronized CompletableFuture<DenialLog.Page> read(DenialLog.Position from) {
        List<CompletableFuture<DenialLog.Page>> sharing = waiting.computeIfAbsent(from, any -> {
            thread.execute(() -> serve(from));
            return new ArrayList<>();
        });
        CompletableFuture<DenialLog.Page> page = new CompletableFuture<>();
        sharing.add(page);
        return page;
    }

    private void serve(DenialLog.Position from) {
        try {
            DenialLog.Page page = fetch(from);
            for (CompletableFuture<DenialLog.Page> follower : takeWaiting(from)) {
                follower.complete(page);
                LockSupport.parkNanos(REST_PER_ENTRY.toNanos() * page.entries().size());
            }
        } catch (RuntimeException e) {
            takeWaiting(from).forEach(follower -> follower.completeExceptionally(e));
        }
    }

    private synchronized List<CompletableFuture<DenialLog.Page>> takeWaiting(DenialLog.Position from) {
        return requireNonNullElse(waiting.remove(from), List.of());
    }

    private DenialLog.Page fetch(DenialLog.Position from) {
        if (opened == null) {
            Map<String, Object> settings = new HashMap<>(ChangelogFeed.UNCOMMITTED);
            // The fetch that the consumer sends ahead holds the next follower's up, for as long as the broker lets it
            // wait.
            settings.put(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, 10);
            // A page stays in memory until its slowest follower has read it.
            settings.put(ConsumerConfig.MAX_POLL_RECORDS_CONFIG, 2_048);
            opened = kafka.reader(settings);
            opened.assign(partitions);
        }
        KafkaConsumer<byte[], byte[]> consumer = opened;
        partitions.forEach(partition -> consumer.seek(partition, from.offsets().get(partition.partition())));
        List<DenialLog.Entry> entries = new ArrayList<>();
        for (ConsumerRecord<byte[], byte[]> record : consumer.poll(WAIT)) {
            entries.add(new DenialLog.Entry(record.partition(), StoredEntries.parse(record.value())));
        }
        // The next page starts at the consumer's position, and not right after the last record: a segment ends with a
        // transaction marker, and a fetch from there brings nothing else.
        List<Long> next = partitions.stream().map(consumer::position).toList();
        // A changelog that was made anew would give a snapshot that looks complete.
        if (!watch.areUnchanged()) {
            throw new UnavailableException("the denylist cannot be read");
        }
        return new DenialLog.Page(entries, new DenialLog.Position(from.log(), next), false, false);
    }

    @Override
    public void close() {
        thread.execute(() -> Optional.ofNullable(opened).ifPresent(KafkaConsumer::close));
        thread.shutdown();
    }
}
