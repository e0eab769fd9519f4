package dev.jeton.processor.stream;

import dev.jeton.processor.commit.OffsetStamp;
import dev.jeton.processor.commit.Resumption;
import dev.jeton.processor.commit.TailReader;
import dev.jeton.processor.kafka.KafkaAccess;
import dev.jeton.processor.kafka.TopicWatch;
import dev.jeton.schemas.Topics;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Checks, before a task applies anything, that its topics are the right ones, and finds where in the log it resumes.
 * The stream threads share it. Thread-safe.
 */
final class TaskResumer implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(TaskResumer.class);
    private static final Duration PAUSE = Duration.ofMillis(200);

    private final TailReader tails;
    private final TopicWatch topics;
    private final OffsetStamp stamp;
    private volatile boolean stopping;

    TaskResumer(KafkaAccess kafka, TopicWatch topics, OffsetStamp stamp) {
        this.tails = new TailReader(kafka);
        this.topics = topics;
        this.stamp = stamp;
    }

    OffsetStamp stamp() {
        return stamp;
    }

    /**
     * Seeks this thread's consumer to where the partition resumes, however long finding that takes. Empty if the task
     * must not run.
     */
    Optional<Resumption> resume(int partition) {
        FormatGate consumer = FormatGate.ofThisThread();
        TopicPartition log = new TopicPartition(Topics.LOG, partition);
        Optional<Resumption> found = find(log, consumer);
        found.flatMap(Resumption::emptied)
                .ifPresent(topic -> topics.report(topic, "is empty in partition " + partition));
        Optional<Resumption> usable =
                found.filter(resumption -> resumption.emptied().isEmpty());
        usable.ifPresentOrElse(resumption -> consumer.seek(log, resumption.offset()), () -> consumer.hold(log));
        return usable;
    }

    private Optional<Resumption> find(TopicPartition log, FormatGate consumer) {
        boolean reported = false;
        while (!stopping) {
            try {
                if (topics.areUnchanged()) {
                    return Optional.of(tails.resumptionOf(log, consumer.position(log, Duration.ofSeconds(5)), stamp));
                }
            } catch (KafkaException e) {
                if (!reported) {
                    LOG.info("Partition {} is waiting to resume: {}.", log.partition(), e.getMessage());
                }
                reported = true;
            }
            LockSupport.parkNanos(PAUSE.toNanos());
        }
        return Optional.empty();
    }

    /** Ends any wait. */
    void stop() {
        stopping = true;
    }

    @Override
    public void close() {
        tails.close();
    }
}
