package dev.jeton.launcher.serve;

import dev.jeton.launcher.host.Lifetime;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.binder.jvm.JvmGcMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmThreadMetrics;
import io.micrometer.core.instrument.binder.system.FileDescriptorMetrics;
import io.micrometer.core.instrument.binder.system.ProcessorMetrics;
import io.micrometer.core.instrument.binder.system.UptimeMetrics;
import io.micrometer.core.instrument.config.MeterFilter;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.util.ResourceBundle;

/** Makes a node's registry of metrics, with those of the JVM in it. */
final class NodeMetrics {
    private NodeMetrics() {}

    static PrometheusMeterRegistry create(Lifetime lifetime) {
        PrometheusMeterRegistry meters = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
        meters.config()
                .meterFilter(new HelpTexts(ResourceBundle.getBundle("dev.jeton.launcher.serve.metrics")))
                // Prometheus's linter refuses the names of these two.
                .meterFilter(MeterFilter.denyNameStartsWith("system.cpu.count"))
                .meterFilter(MeterFilter.denyNameStartsWith("process.cpu.time"));
        new JvmMemoryMetrics().bindTo(meters);
        lifetime.own(new JvmGcMetrics()).bindTo(meters);
        new JvmThreadMetrics().bindTo(meters);
        new ProcessorMetrics().bindTo(meters);
        new FileDescriptorMetrics().bindTo(meters);
        new UptimeMetrics().bindTo(meters);
        return meters;
    }

    /** Gives Jeton's own metrics their {@code HELP} lines. */
    private record HelpTexts(ResourceBundle byName) implements MeterFilter {
        @Override
        public Meter.Id map(Meter.Id id) {
            return byName.containsKey(id.getName())
                    ? new Meter.Id(
                            id.getName(),
                            Tags.of(id.getTags()),
                            id.getBaseUnit(),
                            byName.getString(id.getName()),
                            id.getType())
                    : id;
        }
    }
}
