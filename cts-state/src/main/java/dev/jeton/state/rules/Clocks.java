package dev.jeton.state.rules;

import static dev.jeton.state.store.StoreName.ALLOWLIST;
import static dev.jeton.state.store.StoreName.CTS;
import static dev.jeton.state.store.StoreName.DENYLIST;

import dev.jeton.schemas.Format;
import dev.jeton.schemas.events.Event;
import dev.jeton.schemas.events.Heartbeat;
import dev.jeton.schemas.internal.LogRecord;
import dev.jeton.schemas.internal.Peer;
import dev.jeton.schemas.internal.Peers;
import dev.jeton.schemas.internal.Stored;
import dev.jeton.schemas.internal.SweepTime;
import dev.jeton.state.store.Change;
import dev.jeton.state.store.Keys;
import dev.jeton.state.store.Retention;
import dev.jeton.state.store.StoreName;
import dev.jeton.state.store.TokenView;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Works out the times that a partition stores: its own, from ticks, and each other region's, from its heartbeats. */
public final class Clocks {
    /** How often the CTS and the allowlist get the time. Kafka compacts a changelog only while it is being appended to. */
    private static final long IDLE_STEP_MS = 10_000;

    /** How often the denylist gets the time. The revocation feed sends that write as its heartbeat. */
    private static final long HEARTBEAT_STEP_MS = 300;

    /** How far ahead another region's clock may be, and its heartbeats still count. */
    private static final long MAX_AHEAD_MS = 5_000;

    private Clocks() {}

    /**
     * Gives a new partition a sweep time and the newest format, and each of its stores a first entry. The clocks are set to zero, so that the
     * revocation feed does not take this for a heartbeat.
     */
    public static List<Change> startIfNew(LogRecord first, long appendedAtMs, TokenView view) {
        if (view.entry(DENYLIST, Keys.clock()).hasClockMs()) {
            return List.of();
        }
        long nowMs = Math.min(first.getTimeMs(), appendedAtMs);
        Changes changes = new Changes(nowMs);
        set(DENYLIST, clockAt(0).setSweep(sweepAt(nowMs, view)), view, changes);
        // After the loss of the denylist alone, the CTS keeps its format.
        set(
                CTS,
                clockAt(0).setVersion(view.storeFormat() == 0 ? Format.STORE_VERSION : view.storeFormat()),
                view,
                changes);
        set(ALLOWLIST, clockAt(0), view, changes);
        return changes.toList();
    }

    /** Raises the partition's {@linkplain TokenView#storeFormat format}. It is never lowered. */
    public static Decision raiseFormat(int format, TokenView view) {
        Changes changes = new Changes(view);
        set(CTS, view.entry(CTS, Keys.clock()).toBuilder().setVersion(format), view, changes);
        return Decision.accept(List.of(), changes.toList());
    }

    /** The time up to which a tick may sweep: the earlier of what its writer allows and the broker's time. */
    public static long sweepTimeOf(LogRecord tick, long appendedAtMs) {
        long allowedMs = tick.getTick().getSweepUntilMs() > 0 ? tick.getTick().getSweepUntilMs() : tick.getTimeMs();
        return Math.min(allowedMs, appendedAtMs);
    }

    /**
     * Sets each store's clock that is due, and yields a heartbeat for other regions: with the denylist's clock once
     * another region is known, and until then only with the CTS's.
     */
    public static Decision advance(LogRecord tick, long sweepMs, TokenView view) {
        long nowMs = tick.getTimeMs();
        boolean denylistDue = isDue(DENYLIST, HEARTBEAT_STEP_MS, nowMs, view)
                || Math.abs(sweepMs - view.sweepTime().getCurrentMs()) >= HEARTBEAT_STEP_MS;
        Changes changes = denylistDue ? new Changes(sweepMs) : new Changes(view);
        if (denylistDue) {
            set(DENYLIST, clockAt(nowMs).setSweep(sweepAt(sweepMs, view)), view, changes);
        }
        if (isDue(ALLOWLIST, IDLE_STEP_MS, nowMs, view)) {
            set(ALLOWLIST, clockAt(nowMs), view, changes);
        }
        boolean ctsDue = isDue(CTS, IDLE_STEP_MS, nowMs, view);
        if (ctsDue) {
            set(CTS, clockAt(nowMs), view, changes);
        }
        boolean heartbeatDue =
                ctsDue || (denylistDue && view.entry(CTS, Keys.peers()).hasPeers());
        return Decision.accept(heartbeatDue ? List.of(heartbeatOf(tick)) : List.of(), changes.toList());
    }

    /**
     * Records that another region's facts have been merged up to its heartbeat's time. A heartbeat from the future would
     * claim that of facts that are still to come, so it only shows that the region exists. A region that has been silent
     * for {@link Retention#HORIZON_MS} is dropped.
     */
    public static List<Change> recordHeartbeat(String region, long sentAtMs, long arrivedAtMs, TokenView view) {
        Stored before = view.entry(CTS, Keys.peers());
        long mergedUntilMs = sentAtMs > arrivedAtMs + MAX_AHEAD_MS
                ? arrivedAtMs - Retention.REVIEW_MS
                : Math.min(sentAtMs, arrivedAtMs);
        Map<String, Long> asOf = new TreeMap<>(Map.of(region, mergedUntilMs));
        for (Peer peer : before.getPeers().getPeersList()) {
            boolean fromTheFuture =
                    peer.getRegion().equals(region) && peer.getAsOfMs() > arrivedAtMs + Retention.MARGIN_MS;
            if (!fromTheFuture) {
                asOf.merge(peer.getRegion(), peer.getAsOfMs(), Math::max);
            }
        }
        long forgetAtMs = Collections.max(asOf.values()) + Retention.HORIZON_MS;
        long sweepMs = view.sweepTime().getCurrentMs();
        Peers.Builder peers = Peers.newBuilder();
        asOf.forEach((name, ms) -> {
            if (name.equals(region) || ms + Retention.HORIZON_MS > sweepMs) {
                peers.addPeers(Peer.newBuilder().setRegion(name).setAsOfMs(ms));
            }
        });
        Stored.Builder after = Stored.newBuilder().setPeers(peers).setKeepUntilMs(forgetAtMs);
        return new Changes(view).put(CTS, Keys.peers(), before, after).toList();
    }

    private static Event heartbeatOf(LogRecord tick) {
        return Decision.factOf(tick)
                .setHeartbeat(Heartbeat.getDefaultInstance())
                .build();
    }

    private static SweepTime.Builder sweepAt(long sweepMs, TokenView view) {
        return SweepTime.newBuilder()
                .setCurrentMs(sweepMs)
                .setFurthestMs(Math.max(sweepMs, view.sweepTime().getFurthestMs()));
    }

    // A step back counts too. Otherwise one tick from a clock that was far ahead would stop all later writes.
    private static boolean isDue(StoreName store, long stepMs, long nowMs, TokenView view) {
        return Math.abs(nowMs - view.entry(store, Keys.clock()).getClockMs()) >= stepMs;
    }

    private static Stored.Builder clockAt(long nowMs) {
        return Stored.newBuilder().setClockMs(nowMs).setKeepUntilMs(Retention.NEVER);
    }

    private static void set(StoreName store, Stored.Builder clock, TokenView view, Changes changes) {
        Stored before = view.entry(store, Keys.clock());
        changes.put(store, Keys.clock(), before, clock.setVersion(Math.max(clock.getVersion(), before.getVersion())));
    }
}
