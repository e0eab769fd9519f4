package dev.jeton.gateway.http;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.netty.util.concurrent.EventExecutor;
import java.util.concurrent.CompletableFuture;

/** One pass of an event loop over its connections. */
public final class Turn {
    private static final ThreadLocal<Turn> OF_THIS_THREAD = ThreadLocal.withInitial(Turn::new);

    private final Shedding shedding = new Shedding();
    private CompletableFuture<Void> over = completedFuture(null);

    private Turn() {}

    /** Completes once this thread has read the requests that are waiting for it, or at once if it is reading none. */
    public static CompletableFuture<Void> whenOver() {
        return OF_THIS_THREAD.get().over;
    }

    /** Counts a request that the loop has just read, and says whether to refuse it. */
    static boolean isOverlong(EventExecutor loop) {
        return loop.inEventLoop() && OF_THIS_THREAD.get().count(loop, System.nanoTime());
    }

    private boolean count(EventExecutor loop, long nowNanos) {
        if (over.isDone()) {
            CompletableFuture<Void> next = new CompletableFuture<>();
            // The loop runs tasks only between passes.
            loop.execute(() -> next.complete(null));
            over = next;
            shedding.beginPass(nowNanos);
        }
        return shedding.refuses(nowNanos);
    }
}
