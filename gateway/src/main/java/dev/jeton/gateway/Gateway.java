package dev.jeton.gateway;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.jeton.gateway.audit.RefusalLog;
import dev.jeton.gateway.console.Console;
import dev.jeton.gateway.http.Dispatcher;
import dev.jeton.gateway.http.ErrorCode;
import dev.jeton.gateway.http.Listener;
import dev.jeton.gateway.http.PublicServer;
import dev.jeton.gateway.http.Routes;
import dev.jeton.gateway.realm.Settings;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Clock;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The public port. It listens from the first moment, and answers 503 until it has a backend. */
public final class Gateway implements AutoCloseable {
    private final Supplier<Settings> settings;
    private final Clock clock;
    private final Dispatcher dispatcher;
    private final PublicServer server;
    private volatile @Nullable Parts parts;

    /** Starts listening. */
    public Gateway(Listener listener, Supplier<Settings> settings, Clock clock, MeterRegistry meters) {
        this.settings = settings;
        this.clock = clock;
        Routes starting = Health.routes(deadline -> completedFuture(false))
                .otherwise(Dispatcher.unavailable("the server is starting"));
        dispatcher = new Dispatcher(starting, settings, clock, meters);
        server = new PublicServer(listener, dispatcher);
    }

    public void serve(Backend backend) {
        Parts started = new Parts(backend, settings, clock);
        parts = started;
        route(dispatcher, started, settings);
    }

    /** Gives the dispatcher every route of a gateway. */
    static void route(Dispatcher dispatcher, Parts started, Supplier<Settings> settings) {
        Routes routes = Health.routes(started.backend.tokens()::isReady);
        TokenRoutes.addTo(routes, started);
        SignInRoutes.addTo(routes, started);
        AdminRoutes.addTo(routes, started);
        Console.addTo(routes, settings);
        Signposts.addTo(routes, settings);
        dispatcher.recordRefusals(new RefusalLog(started.refusalIds, started.clock));
        dispatcher.route(routes);
    }

    /** For a node that is only a processor. */
    public void serveHealthOnly(BooleanSupplier ready) {
        dispatcher.route(Health.routes(deadline -> completedFuture(ready.getAsBoolean()))
                .otherwise(ErrorCode.NOT_FOUND.because("not_a_gateway", "This node is a processor. Call a gateway.")));
    }

    /** Finishes the requests that are under way. */
    @Override
    public void close() {
        Parts started = parts;
        if (started != null) {
            // Or the drain would wait for streams that never end.
            started.feed.close();
        }
        server.close();
        if (started != null) {
            started.close();
        }
    }
}
