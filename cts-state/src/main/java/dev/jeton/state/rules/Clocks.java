package dev.jeton.state.rules;

import dev.jeton.schemas.internal.Peer;
import dev.jeton.schemas.internal.Peers;
import dev.jeton.schemas.internal.Stored;
import dev.jeton.schemas.internal.SweepTime;
import dev.jeton.state.store.Keys;
import dev.jeton.state.store.Retention;
import dev.jeton.state.store.Stores;
import dev.jeton.state.store.Table;
import dev.jeton.state.store.TokenView;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;

/** The times that a partition keeps: its own, from ticks, and each other region's, from mirrored heartbeats. */
final class Clocks {
    private static final long IDLE_STEP_MS = 10_000;

    /** The denylist's clock is the revocation feed's heartbeat. */
    private static final long HEARTBEAT_STEP_MS = 300;

    /** How far ahead another region's clock may be, and its heartbeats still count. */
    private static final long MOST_AHEAD_MS = 5_000;

    private final Stores<Table> tables;
    private final TokenView tokens;

    Clocks(Stores<Table> tables, TokenView tokens) {
        this.tables = tables;
        this.tokens = tokens;
    }

    /** Gives a new partition a sweep time, and each of its stores an entry. It is no heartbeat, since it is no tick. */
    void startIfNew(long nowMs) {
        if (!tables.denylist().get(Keys.clock()).hasClockMs()) {
            write(tables.denylist(), clockAt(0).setSweep(sweepAt(nowMs)));
            write(tables.cts(), clockAt(0));
            write(tables.allowlist(), clockAt(0));
        }
    }

    /** Returns whether to publish a heartbeat: often once another region is listening, and seldom until then. */
    boolean advance(long nowMs, long sweepMs) {
        boolean often = isDue(tables.denylist(), HEARTBEAT_STEP_MS, nowMs)
                || Math.abs(sweepMs - tokens.sweepTime().getCurrentMs()) >= HEARTBEAT_STEP_MS;
        if (often) {
            write(tables.denylist(), clockAt(nowMs).setSweep(sweepAt(sweepMs)));
        }
        // In every store: a changelog rolls its segment, and so gets compacted, only when something is appended.
        if (isDue(tables.allowlist(), IDLE_STEP_MS, nowMs)) {
            write(tables.allowlist(), clockAt(nowMs));
        }
        boolean seldom = isDue(tables.cts(), IDLE_STEP_MS, nowMs);
        if (seldom) {
            write(tables.cts(), clockAt(nowMs));
        }
        return seldom || (often && tables.cts().get(Keys.peers()).hasPeers());
    }

    /**
     * Notes another region's heartbeat. One from the future would vouch for facts that are still to come, so it says only
     * that the region exists. A region that has been silent for {@link Retention#HORIZON_MS} is forgotten.
     */
    void heard(String region, long sentAtMs, long arrivedAtMs) {
        Stored before = tables.cts().get(Keys.peers());
        long vouchedMs = sentAtMs > arrivedAtMs + MOST_AHEAD_MS
                ? arrivedAtMs - Retention.REVIEW_MS
                : Math.min(sentAtMs, arrivedAtMs);
        Map<String, Long> asOf = new TreeMap<>(Map.of(region, vouchedMs));
        for (Peer peer : before.getPeers().getPeersList()) {
            boolean fromTheFuture =
                    peer.getRegion().equals(region) && peer.getAsOfMs() > arrivedAtMs + Retention.MARGIN_MS;
            if (!fromTheFuture) {
                asOf.merge(peer.getRegion(), peer.getAsOfMs(), Math::max);
            }
        }
        long forgetAtMs = Collections.max(asOf.values()) + Retention.HORIZON_MS;
        long sweepMs = tokens.sweepTime().getCurrentMs();
        Peers.Builder peers = Peers.newBuilder();
        asOf.forEach((name, ms) -> {
            if (name.equals(region) || ms + Retention.HORIZON_MS > sweepMs) {
                peers.addPeers(Peer.newBuilder().setRegion(name).setAsOfMs(ms));
            }
        });
        tables.cts()
                .put(Keys.peers(), before, Stored.newBuilder().setPeers(peers).setKeepUntilMs(forgetAtMs));
    }

    private SweepTime.Builder sweepAt(long sweepMs) {
        return SweepTime.newBuilder()
                .setCurrentMs(sweepMs)
                .setFurthestMs(Math.max(sweepMs, tokens.sweepTime().getFurthestMs()));
    }

    // Backwards too, or one wrong clock would stop this one until its time had come.
    private static boolean isDue(Table table, long stepMs, long nowMs) {
        return Math.abs(nowMs - table.get(Keys.clock()).getClockMs()) >= stepMs;
    }

    private static Stored.Builder clockAt(long nowMs) {
        return Stored.newBuilder().setClockMs(nowMs).setKeepUntilMs(Retention.NEVER);
    }

    private static void write(Table table, Stored.Builder clock) {
        table.put(Keys.clock(), table.get(Keys.clock()), clock);
    }
}
