package dev.jeton.verifier;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.io.IOException;
import java.net.HttpURLConnection;
import java.text.ParseException;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** Follows the revocation feed on a thread of its own, and after any failure resumes from its cursor. */
final class Feed implements AutoCloseable {
    private static final System.Logger LOG = System.getLogger(TokenVerifier.class.getName());
    private static final String BEHIND = "the revocation feed is not current";
    private static final long LONGEST_PAUSE_MS = 2_000;

    private final Server server;
    private final Keys keys;
    private final Denylist denylist;
    private String cursor = "";
    private long pauseMs = 50;
    private volatile @Nullable Exception failure;
    private volatile boolean closed;

    Feed(Server server, Keys keys, Denylist denylist) {
        this.server = server;
        this.keys = keys;
        this.denylist = denylist;
        Thread thread = new Thread(this::run, "jeton-revocation-feed");
        thread.setDaemon(true);
        thread.start();
    }

    String problem() {
        Exception last = failure;
        return last == null ? BEHIND : BEHIND + ": " + last.getMessage();
    }

    boolean isRefused() {
        return failure instanceof Server.RefusedException;
    }

    private void run() {
        while (!closed) {
            try {
                follow();
            } catch (IOException | ParseException | RuntimeException e) {
                if (failure == null && !closed) {
                    LOG.log(System.Logger.Level.WARNING, "Cannot follow Jeton''s revocations: {0}", e.getMessage());
                }
                failure = e;
                server.tryAnotherGateway();
            }
            // With jitter, so that a gateway's followers do not all come back at once.
            LockSupport.parkNanos(
                    MILLISECONDS.toNanos(ThreadLocalRandom.current().nextLong(pauseMs / 2, pauseMs)));
            pauseMs = Math.min(2 * pauseMs, LONGEST_PAUSE_MS);
        }
    }

    private void follow() throws IOException, ParseException {
        HttpURLConnection connection = server.feed(cursor);
        try {
            EventStream events = new EventStream(Server.bodyOf(connection));
            for (EventStream.Event event = events.next(); event != null && !closed; event = events.next()) {
                dispatch(event);
            }
        } finally {
            connection.disconnect();
        }
    }

    private void dispatch(EventStream.Event event) throws IOException, ParseException {
        String id = event.id();
        if (id != null) {
            // Before the heartbeat counts, so that being ready includes having the keys.
            keys.refreshIfDue();
        }
        denylist.apply(event.name(), event.data());
        if (id != null) {
            cursor = id;
            failure = null;
            pauseMs = 50;
        }
    }

    /** The thread ends at the next heartbeat or timeout. */
    @Override
    public void close() {
        closed = true;
    }
}
