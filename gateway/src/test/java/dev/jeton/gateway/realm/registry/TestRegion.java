package dev.jeton.gateway.realm.registry;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.jeton.gateway.MemoryTopic;
import dev.jeton.gateway.realm.Principal;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.schemas.events.Cause;
import dev.jeton.schemas.internal.ClientRecord;
import dev.jeton.schemas.internal.SweepTime;
import dev.jeton.state.query.Deadline;
import dev.jeton.state.query.RegionTime;
import dev.jeton.state.query.UnavailableException;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.UnaryOperator;

/** One region's clients topic, with a clock that the test moves, and a record of what reached the token log. */
final class TestRegion implements TokenEffects {
    static final Principal APP = Principal.client("alpha", "app");
    static final long START_MS = 1_800_000_000_000L;

    final MemoryTopic topic = new MemoryTopic();
    final List<String> effects = new CopyOnWriteArrayList<>();
    final AtomicLong nowMs = new AtomicLong(START_MS);
    final AtomicLong regionMs = new AtomicLong(START_MS);
    final ClientRegistry registry = anotherGateway();
    final ClientUsage usage = new ClientUsage(registry);
    final Clock clock = new Clock() {
        @Override
        public Instant instant() {
            return Instant.ofEpochMilli(nowMs.get());
        }

        @Override
        public ZoneId getZone() {
            return ZoneOffset.UTC;
        }

        @Override
        public Clock withZone(ZoneId zone) {
            return this;
        }
    };
    volatile boolean logIsDown;
    volatile boolean hasTokens;

    ClientRegistry anotherGateway() {
        return new ClientRegistry(topic.view(), () -> MILLISECONDS.toNanos(nowMs.get()));
    }

    Deadline deadline() {
        return new Deadline(MILLISECONDS.toNanos(nowMs.get() + 4_000));
    }

    CompletableFuture<ClientRecord> begin(ClientRegistry gateway, RegistryWriter.Edit edit) {
        return new RegistryWriter(gateway, this, clock)
                .change(APP, new RegistryWriter.Author(Cause.ADMINISTRATOR, "ops"), edit, deadline());
    }

    ClientRecord change(UnaryOperator<ClientRecord.Builder> edit) {
        return begin(registry, current -> edit.apply(current.orElse(ClientRecord.getDefaultInstance()).toBuilder()))
                .join();
    }

    ClientRecord setName(String name) {
        return change(
                client -> client.setSettings(client.getSettings().toBuilder().setName(name)));
    }

    /** What a gateway finds that starts after compaction. */
    Optional<ClientRecord> afterRestart() {
        topic.compact();
        return anotherGateway().find(APP.realm(), APP.name(), deadline()).join().map(StoredClient::state);
    }

    void keepUp(Realm... realms) {
        RegionTime time = () ->
                Optional.of(SweepTime.newBuilder().setCurrentMs(regionMs.get()).build());
        try (RegistryUpkeep upkeep = new RegistryUpkeep(registry, usage, this, time, clock)) {
            registry.catchUp(deadline()).join();
            upkeep.tidy();
            registry.catchUp(deadline()).join();
            upkeep.expire(List.of(realms));
        }
    }

    /** Copies all that the other's topic has, as the mirror would bring it. */
    void hear(TestRegion other) {
        other.registry.catchUp(other.deadline()).join();
        new RecordCopier(registry).copyMirrored(other.registry.records().toList(), nowMs.get());
    }

    long liveKeys() {
        topic.compact();
        return topic.records.stream()
                .filter(record -> record.getValue() != null)
                .count();
    }

    @Override
    public CompletableFuture<?> publishEvent(ClientRecord record, Deadline deadline) {
        return note(record.getLastChange().getKindsList().toString());
    }

    @Override
    public CompletableFuture<?> revokeTokens(ClientRecord record, Deadline deadline) {
        return note("cut off");
    }

    @Override
    public CompletableFuture<Boolean> hasLiveTokens(Principal client, Deadline deadline) {
        return completedFuture(hasTokens);
    }

    private CompletableFuture<?> note(String effect) {
        return logIsDown
                ? failedFuture(new UnavailableException("the log is down"))
                : completedFuture(effects.add(effect));
    }
}
