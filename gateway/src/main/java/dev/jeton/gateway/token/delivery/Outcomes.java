package dev.jeton.gateway.token.delivery;

import dev.jeton.gateway.token.log.EventJson;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.stream.Stream;

/** Counts what becomes of deliveries at this gateway. Thread-safe. */
public record Outcomes(MeterRegistry meters) {
    /** The values of the label {@code outcome}. */
    public enum Outcome {
        DELIVERED,
        RETRIED,
        FAILED,
        DROPPED
    }

    /** Starts each series at zero, or an alert would miss its first increase. */
    void register() {
        for (Receiver.Channel channel : Receiver.Channel.values()) {
            Stream.of(Outcome.values()).forEach(outcome -> counterOf(channel, outcome));
        }
    }

    public void count(Receiver receiver, Outcome outcome, int times) {
        counterOf(receiver.channel(), outcome).increment(times);
    }

    private Counter counterOf(Receiver.Channel channel, Outcome outcome) {
        return meters.counter(
                "jeton.deliveries", "channel", EventJson.word(channel), "outcome", EventJson.word(outcome));
    }
}
