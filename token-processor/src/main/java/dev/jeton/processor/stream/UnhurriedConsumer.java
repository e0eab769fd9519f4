package dev.jeton.processor.stream;

import dev.jeton.processor.owner.Lull;
import java.time.Duration;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecords;

/** Rests after a small poll during a {@link Lull}, since a fetch for each batch costs more than applying the batch. */
final class UnhurriedConsumer extends FormatGate {
    private static final Duration REST = Duration.ofMillis(15);

    /** Half of what Streams polls at most. From here on there may be a backlog. */
    private static final int LARGE_POLL = 500;

    private final Lull lull;
    private int lastCount;

    UnhurriedConsumer(Map<String, Object> settings, Lull lull) {
        super(settings);
        this.lull = lull;
    }

    @Override
    public ConsumerRecords<byte[], byte[]> poll(Duration timeout) {
        if (lastCount > 0 && lastCount < LARGE_POLL) {
            lull.rest(REST);
        }
        ConsumerRecords<byte[], byte[]> polled = super.poll(timeout);
        lastCount = polled.count();
        return polled;
    }
}
