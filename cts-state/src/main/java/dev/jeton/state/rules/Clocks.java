package dev.jeton.state.rules;

import dev.jeton.schemas.internal.Peer;
import dev.jeton.schemas.internal.Peers;
import dev.jeton.schemas.internal.Stored;
import dev.jeton.state.store.Keys;
import dev.jeton.state.store.Retention;
import dev.jeton.state.store.Stores;
import dev.jeton.state.store.Table;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;

/** The times that a partition keeps: its own, from ticks, and each other region's, from mirrored heartbeats. */
final class Clocks {
    private static final long IDLE_STEP_MS = 10_000;

    /** The denylist's clock is the revocation feed's heartbeat. */
    private static final long HEARTBEAT_STEP_MS = 300;

    private final Stores<Table> tables;

    Clocks(Stores<Table> tables) {
        this.tables = tables;
    }

    /** Returns whether to publish a heartbeat: often once another region is listening, and seldom until then. */
    boolean advance(long nowMs) {
        // In every store: a changelog rolls its segment, and so gets compacted, only when something is appended.
        advance(tables.allowlist(), IDLE_STEP_MS, nowMs);
        boolean seldom = advance(tables.cts(), IDLE_STEP_MS, nowMs);
        boolean often = advance(tables.denylist(), HEARTBEAT_STEP_MS, nowMs);
        return seldom || (often && tables.cts().get(Keys.peers()).hasPeers());
    }

    /** A region that has been silent for {@link Retention#HORIZON_MS} is forgotten. */
    void heard(String region, long timeMs) {
        Stored before = tables.cts().get(Keys.peers());
        Map<String, Long> asOf = new TreeMap<>(Map.of(region, timeMs));
        before.getPeers().getPeersList().forEach(peer -> asOf.merge(peer.getRegion(), peer.getAsOfMs(), Math::max));
        long forgetAtMs = Collections.max(asOf.values()) + Retention.HORIZON_MS;
        Peers.Builder peers = Peers.newBuilder();
        asOf.forEach((name, ms) -> {
            if (ms + Retention.HORIZON_MS > timeMs) {
                peers.addPeers(Peer.newBuilder().setRegion(name).setAsOfMs(ms));
            }
        });
        tables.cts()
                .put(Keys.peers(), before, Stored.newBuilder().setPeers(peers).setKeepUntilMs(forgetAtMs), timeMs);
    }

    private static boolean advance(Table table, long stepMs, long nowMs) {
        Stored before = table.get(Keys.clock());
        // Backwards too, or one wrong clock would stop this one until its time had come.
        boolean due = Math.abs(nowMs - before.getClockMs()) >= stepMs;
        if (due) {
            table.put(
                    Keys.clock(), before, Stored.newBuilder().setClockMs(nowMs).setKeepUntilMs(Retention.NEVER), nowMs);
        }
        return due;
    }
}
