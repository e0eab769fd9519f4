package dev.jeton.sidecar;

import dev.jeton.http.Dispatcher;
import dev.jeton.http.Listener;
import dev.jeton.http.PublicServer;
import dev.jeton.verifier.TokenVerifier;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.net.InetSocketAddress;
import java.time.Clock;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** A verifier behind an HTTP port, for APIs in any language and for proxies. */
public final class Sidecar implements AutoCloseable {
    // A check of a reference blocks its thread while Jeton answers.
    private static final int THREADS = 32;

    private final ExecutorService checks =
            Executors.newFixedThreadPool(THREADS, new DefaultThreadFactory("jeton-check", true));
    private final PublicServer server;

    /** Starts listening. */
    public Sidecar(InetSocketAddress address, TokenVerifier verifier, GuardedApi api) {
        Dispatcher dispatcher =
                new Dispatcher(new SidecarRoutes(verifier, checks, api), Clock.systemUTC(), new SimpleMeterRegistry());
        server = new PublicServer(new Listener(address, null), dispatcher);
    }

    /** Finishes the requests that are under way. The verifier stays open. */
    @Override
    public void close() {
        server.close();
        checks.shutdown();
    }
}
