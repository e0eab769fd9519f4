package dev.jeton.processor.feed;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.jeton.processor.kafka.Deadlines;
import dev.jeton.processor.kafka.KafkaAccess;
import dev.jeton.processor.kafka.Progress;
import dev.jeton.processor.kafka.TopicSetup;
import dev.jeton.state.query.DenialLog;
import dev.jeton.state.store.Stores;
import dev.jeton.state.store.Table;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A {@link DenialLog} on the denylist's changelog, which is already compacted, transactional and ordered.
 *
 * <p>One thread tails it into a {@link Window}. Another fetches a page at a time for whoever is further behind. So a
 * follower costs one page of memory however slow it is. Nothing starts before the first follower.
 */
public final class ChangelogFeed implements DenialLog, AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(ChangelogFeed.class);
    private static final String TOPIC = TopicSetup.changelog(Stores.NAMES.denylist());
    private static final Duration WAIT = Duration.ofSeconds(1);

    private record Tail(long log, Window window) {}

    private final KafkaAccess kafka;
    private final Admin admin;
    private final List<TopicPartition> partitions;
    private final CompletableFuture<Tail> tail = new CompletableFuture<>();
    private final Progress polls = new Progress(0);
    private final AtomicBoolean started = new AtomicBoolean();

    private final ExecutorService catchUpThread =
            Executors.newSingleThreadExecutor(new DefaultThreadFactory("jeton-feed-catch-up", true));
    private @Nullable KafkaConsumer<byte[], byte[]> catchUpConsumer;
    private volatile boolean closed;

    public ChangelogFeed(KafkaAccess kafka, Admin admin, int partitionCount) {
        this.kafka = kafka;
        this.admin = admin;
        this.partitions = IntStream.range(0, partitionCount)
                .mapToObj(number -> new TopicPartition(TOPIC, number))
                .toList();
    }

    @Override
    public CompletableFuture<Page> read(Position from) {
        if (started.compareAndSet(false, true)) {
            new DefaultThreadFactory("jeton-feed-tail", true)
                    .newThread(this::keepTailing)
                    .start();
        }
        return Deadlines.bound(tail.copy(), Deadlines.after(WAIT.multipliedBy(3)), "the denylist cannot be read")
                .thenCompose(known -> {
                    if (from.log() == known.log() && from.offsets().size() == partitions.size()) {
                        return read(from, known.window());
                    }
                    return completedFuture(new Page(
                            List.of(), new Position(known.log(), Collections.nCopies(partitions.size(), 0L)), true));
                });
    }

    private CompletableFuture<Page> read(Position from, Window window) {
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
                } catch (KafkaException | CompletionException e) {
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
            TopicDescription topic = requireNonNull(admin.describeTopics(List.of(TOPIC))
                            .topicNameValues()
                            .get(TOPIC))
                    .toCompletionStage()
                    .toCompletableFuture()
                    .join();
            consumer.seekToEnd(partitions);
            tail.complete(new Tail(
                    topic.topicId().getLeastSignificantBits(),
                    new Window(partitions.stream().map(consumer::position).toList())));
        }
        ConsumerRecords<byte[], byte[]> records = consumer.poll(WAIT);
        records.forEach(
                record -> tail.join().window().add(record.partition(), record.offset(), Table.parse(record.value())));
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
        List<Long> next = new ArrayList<>(from.offsets());
        for (ConsumerRecord<byte[], byte[]> record : consumer.poll(WAIT)) {
            entries.add(new Entry(record.partition(), Table.parse(record.value())));
            next.set(record.partition(), record.offset() + 1);
        }
        return new Page(entries, new Position(from.log(), next), false);
    }

    @Override
    public void close() {
        closed = true;
        catchUpThread.execute(() -> Optional.ofNullable(catchUpConsumer).ifPresent(KafkaConsumer::close));
        catchUpThread.shutdown();
    }
}
