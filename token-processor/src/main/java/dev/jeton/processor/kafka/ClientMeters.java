package dev.jeton.processor.kafka;

import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import org.apache.kafka.common.Metric;
import org.apache.kafka.common.MetricName;

/**
 * Publishes a few of a Kafka client's own metrics, read at each scrape. Micrometer's binder would publish thousands, with units that Prometheus's
 * linter refuses.
 *
 * @param client the value of the label {@code client}
 */
public record ClientMeters(MeterRegistry registry, String client, Supplier<Map<MetricName, ? extends Metric>> metrics) {
    private static final String PRODUCER = "producer-metrics";
    private static final String FETCHES = "consumer-fetch-manager-metrics";
    private static final double MILLIS = 1e-3;

    public void publishProducer() {
        total("kafka.producer.records.sent", PRODUCER, "record-send-total");
        total("kafka.producer.records.retried", PRODUCER, "record-retry-total");
        total("kafka.producer.records.failed", PRODUCER, "record-error-total");
        worst("kafka.producer.request.latency.seconds", PRODUCER, "request-latency-avg", MILLIS);
        worst("kafka.producer.queue.time.seconds", PRODUCER, "record-queue-time-avg", MILLIS);
    }

    /** For a Streams application, whose consumers also restore stores and keep standbys. */
    public void publishStreams() {
        publishProducer();
        total("kafka.consumer.records.consumed", FETCHES, "records-consumed-total");
        total("kafka.consumer.rebalances", "consumer-coordinator-metrics", "rebalance-total");
        worst("kafka.consumer.lag.records", FETCHES, "records-lag-max", 1);
        worst("kafka.streams.commit.latency.seconds", "stream-thread-metrics", "commit-latency-avg", MILLIS);
    }

    private void total(String name, String group, String kafkaName) {
        // A registry holds a counter's object only weakly, so the function holds this one.
        FunctionCounter.builder(name, this, unused -> values(group, kafkaName).sum())
                .tag("client", client)
                .register(registry);
    }

    private void worst(String name, String group, String kafkaName, double unit) {
        Gauge.builder(name, () -> values(group, kafkaName).max().orElse(0) * unit)
                .tag("client", client)
                .register(registry);
    }

    /** One value for each thread's client. Kafka repeats some metrics by topic, and gives NaN for an average of nothing. */
    private DoubleStream values(String group, String name) {
        return metrics.get().values().stream()
                .filter(metric -> metric.metricName().name().equals(name)
                        && metric.metricName().group().equals(group)
                        && !metric.metricName().tags().containsKey("topic"))
                .mapToDouble(metric -> ((Number) metric.metricValue()).doubleValue())
                .filter(Double::isFinite);
    }
}
