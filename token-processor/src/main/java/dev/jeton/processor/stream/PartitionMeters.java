package dev.jeton.processor.stream;

import dev.jeton.processor.clock.SteadyClock;
import dev.jeton.processor.owner.OwnedPartition;
import dev.jeton.schemas.events.Cause;
import dev.jeton.schemas.events.Event;
import dev.jeton.schemas.internal.Peer;
import dev.jeton.state.ledger.Ledger;
import dev.jeton.state.store.Stores;
import dev.jeton.state.store.TokenView;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;

/** A partition's metrics, for as long as its task runs here. The stream thread calls it. */
final class PartitionMeters implements AutoCloseable {
    private record Series(Event.FactCase fact, Cause cause) {}

    private final MeterRegistry registry;
    private final Tags tags;
    private final TokenView tokens;
    private final List<Meter> own = new ArrayList<>();
    private final Map<Series, Counter> facts = new HashMap<>();
    private final Map<String, AtomicLong> peersAsOfMs = new HashMap<>();

    PartitionMeters(MeterRegistry registry, OwnedPartition partition, Stores<StreamsStore> stores, Ledger ledger) {
        this.registry = registry;
        this.tags = Tags.of("partition", String.valueOf(partition.number()));
        this.tokens = new TokenView(stores);
        gauge("jeton.partition.lag.seconds", tags, () -> partition.lag().toMillis() / 1e3);
        gauge(
                "jeton.sweep.lag.seconds",
                tags,
                () -> partition
                        .read(() -> Math.max(
                                        0,
                                        SteadyClock.SYSTEM.millis()
                                                - tokens.sweepTime().getCurrentMs())
                                / 1e3)
                        .orElse(0.0));
        for (int i = 0; i < stores.all().size(); i++) {
            int store = i;
            Tags ofStore = tags.and("store", Stores.NAMES.all().get(store));
            gauge(
                    "jeton.store.entries",
                    ofStore,
                    () -> partition
                            .read(stores.all().get(store)::approximateSize)
                            .orElse(0L));
            own.add(FunctionCounter.builder(
                            "jeton.sweep.removed",
                            ledger,
                            counted -> counted.swept().all().get(store))
                    .tags(ofStore)
                    .register(registry));
        }
    }

    void count(Event fact) {
        if (!fact.hasHeartbeat()) {
            facts.computeIfAbsent(new Series(fact.getFactCase(), fact.getCause()), this::counter)
                    .increment();
        }
    }

    void followPeers() {
        for (Peer peer : tokens.peers()) {
            peersAsOfMs
                    .computeIfAbsent(peer.getRegion(), region -> {
                        AtomicLong asOfMs = new AtomicLong(peer.getAsOfMs());
                        gauge(
                                "jeton.region.lag.seconds",
                                tags.and("region", region),
                                () -> Math.max(0, SteadyClock.SYSTEM.millis() - asOfMs.get()) / 1e3);
                        return asOfMs;
                    })
                    .set(peer.getAsOfMs());
        }
    }

    private Counter counter(Series series) {
        return registry.counter(
                "jeton.facts",
                "type",
                series.fact().name().toLowerCase(Locale.ROOT),
                "reason",
                series.cause().name().toLowerCase(Locale.ROOT));
    }

    private void gauge(String name, Tags labels, Supplier<Number> value) {
        own.add(Gauge.builder(name, value).tags(labels).register(registry));
    }

    @Override
    public void close() {
        own.forEach(registry::remove);
    }
}
