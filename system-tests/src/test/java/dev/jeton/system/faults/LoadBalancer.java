package dev.jeton.system.faults;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.jeton.system.harness.Node;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;

/** The gateways that clients may call. It holds requests while there is none, and paces them. */
final class LoadBalancer implements Supplier<List<Node>> {
    // Unpaced clients would take the processor time that a restarting node needs.
    private static final long PAUSE_NANOS = MILLISECONDS.toNanos(50);

    private volatile List<Node> gateways;
    private volatile boolean paced = true;

    LoadBalancer(Node... gateways) {
        routeTo(gateways);
    }

    void routeTo(Node... chosen) {
        gateways = List.of(chosen);
    }

    void stopPacing() {
        paced = false;
    }

    @Override
    public List<Node> get() {
        if (paced) {
            LockSupport.parkNanos(PAUSE_NANOS);
        }
        List<Node> current = gateways;
        while (current.isEmpty() && !Thread.currentThread().isInterrupted()) {
            LockSupport.parkNanos(PAUSE_NANOS);
            current = gateways;
        }
        return current;
    }
}
