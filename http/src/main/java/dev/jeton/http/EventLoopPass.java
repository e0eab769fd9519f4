package dev.jeton.http;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.netty.util.concurrent.EventExecutor;
import java.util.concurrent.CompletableFuture;

/** One pass of an event loop over its connections. Each loop's thread has its own, which only that thread uses. */
public final class EventLoopPass {
    private static final ThreadLocal<EventLoopPass> OF_THIS_THREAD = ThreadLocal.withInitial(EventLoopPass::new);

    private final LoadShedding shedding = new LoadShedding();
    private CompletableFuture<Void> over = completedFuture(null);

    private EventLoopPass() {}

    /** Completes once this thread has read the requests that are waiting for it, or at once if it is reading none. */
    public static CompletableFuture<Void> whenOver() {
        return OF_THIS_THREAD.get().over;
    }

    /** Counts a request that the loop has just read, and says whether to refuse it. */
    static boolean mustShed(EventExecutor loop) {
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
