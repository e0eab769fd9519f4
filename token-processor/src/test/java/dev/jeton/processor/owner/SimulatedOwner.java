package dev.jeton.processor.owner;

import dev.jeton.processor.clock.SteadyClock;
import dev.jeton.processor.clock.SweepPacer;
import dev.jeton.schemas.internal.Lookup;
import dev.jeton.schemas.internal.Status;
import dev.jeton.schemas.internal.Tick;
import dev.jeton.state.ledger.Ledger;
import dev.jeton.state.rules.Decision;
import dev.jeton.state.rules.Lookups;
import dev.jeton.state.store.MemoryStore;
import dev.jeton.state.store.StoredEntries;
import dev.jeton.state.store.Stores;
import dev.jeton.state.store.TokenView;
import java.time.Duration;
import java.util.Optional;

/** One run of a processor, with the product's rules, lease and clocks, on a machine that a {@link Simulation} steers. */
final class SimulatedOwner {
    /** How far this machine's wall clock is off. */
    long clockErrorMs;

    long pausedUntilMs;

    private final Simulation world;
    private final Stores<MemoryStore> stores;
    private final Ledger ledger;
    private final SteadyClock clock;
    private final SweepPacer pacer;
    private final Lease lease;
    private int position;

    /** Takes over from where {@code previous} is, while that one may run on. */
    SimulatedOwner(Simulation world, long id, SimulatedOwner previous, long clockErrorMs) {
        this.world = world;
        this.clockErrorMs = clockErrorMs;
        stores =
                previous == null ? Stores.NAMES.map(name -> new MemoryStore()) : previous.stores.map(MemoryStore::copy);
        ledger = new Ledger(stores);
        clock = new SteadyClock(this::wallMs, world::nanos, () -> 0);
        pacer = new SweepPacer(new TokenView(stores).sweepTime().getFurthestMs(), world::nanos);
        position = previous == null ? 0 : previous.position;
        // As after an eviction, with no wait for the group's timeout.
        LogEnd end = new LogEnd(world.log.size(), world.nanos());
        lease = new Lease(id, new Rivals(position, () -> Optional.of(end), world::nanos), this::write, world::nanos);
    }

    private long wallMs() {
        return world.nowMs + clockErrorMs;
    }

    private void write(Tick tick) {
        boolean guarded = world.has(Simulation.Guard.SWEEP_TIME);
        world.send(world.command(guarded ? clock.millis() : wallMs())
                .setTick(tick.toBuilder().setSweepUntilMs(guarded ? pacer.allow(clock.cautiousMillis()) : 0)));
    }

    boolean isPaused() {
        return world.nowMs < pausedUntilMs;
    }

    void tick() {
        lease.tick();
    }

    /** Applies the rest of the log, and hands over each verdict with the time for which it must be held back. */
    void catchUp() {
        for (; position < world.log.size(); position++) {
            Simulation.Appended next = world.log.get(position);
            Decision decision = ledger.process(
                    next.record(), world.has(Simulation.Guard.SWEEP_TIME) ? next.brokerTimeMs() : Long.MAX_VALUE);
            if (next.record().hasTick()) {
                lease.applied(position, next.record().getTick());
            } else {
                world.decided(
                        next.record(),
                        decision,
                        world.has(Simulation.Guard.RIVAL_WAIT) ? lease.untilRivalsLapse() : Duration.ZERO);
            }
        }
    }

    boolean serves() {
        return !isPaused() && lease.isHeld();
    }

    boolean hasApplied(int offset) {
        return position > offset;
    }

    Status lookUp(Lookup lookup) {
        return Lookups.find(lookup, new TokenView(stores)).getStatus();
    }

    /** How many tokens, grants and denials it holds. */
    long size() {
        return stores.all().stream()
                .flatMap(store -> store.entries().values().stream())
                .map(StoredEntries::parse)
                .filter(entry -> entry.hasToken() || entry.hasGrant() || entry.hasDenial())
                .count();
    }
}
