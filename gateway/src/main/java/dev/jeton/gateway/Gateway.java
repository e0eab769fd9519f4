package dev.jeton.gateway;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.jeton.gateway.admin.console.Console;
import dev.jeton.gateway.admin.refusal.RefusalLog;
import dev.jeton.gateway.http.RefusalRecorder;
import dev.jeton.gateway.http.Routes;
import dev.jeton.gateway.http.TrafficRecorder;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.realm.Settings;
import dev.jeton.http.Dispatcher;
import dev.jeton.http.ErrorCode;
import dev.jeton.http.Health;
import dev.jeton.http.Listener;
import dev.jeton.http.PublicServer;
import dev.jeton.http.Refusal;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Clock;
import java.util.Collection;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The public port. It listens from the first moment, and answers 503 until it has a backend. */
public final class Gateway implements AutoCloseable {
    private final Supplier<Settings> settings;
    private final Clock clock;
    private final MeterRegistry meters;
    private final Dispatcher dispatcher;
    private final PublicServer server;
    private volatile @Nullable Components components;

    /** Starts listening. */
    public Gateway(Listener listener, Supplier<Settings> settings, Clock clock, MeterRegistry meters) {
        this.settings = settings;
        this.clock = clock;
        this.meters = meters;
        dispatcher = new Dispatcher(
                healthOnly(() -> false, Dispatcher.unavailable("the server is starting")), clock, meters);
        server = new PublicServer(listener, dispatcher);
    }

    /** Returns the realms in force at each moment, with their run-time clients. */
    public Supplier<Collection<Realm>> serve(Backend backend) {
        Components started = new Components(backend, settings, clock, meters);
        components = started;
        dispatcher.route(routesOf(started));
        Supplier<Collection<Realm>> realms =
                () -> started.settings.get().realms().values();
        started.registryUpkeep.start(realms);
        started.deliveries.start();
        return realms;
    }

    /** Every route of a gateway. */
    static Routes routesOf(Components started) {
        Supplier<Settings> settings = started.settings;
        Routes routes = new Routes(settings, new RefusalLog(started.refusalIds, started.clock), started.traffic);
        Health.handlers(started.backend.tokens()::isReady)
                .forEach((path, handler) -> routes.addGlobal("GET", path, handler));
        TokenRoutes.addTo(routes, started);
        SignInRoutes.addTo(routes, started);
        AdminRoutes.addTo(routes, started);
        Console.addTo(routes, settings);
        LandingPages.addTo(routes, settings);
        return routes;
    }

    /** For a node that is only a processor. */
    public void serveHealthOnly(BooleanSupplier ready) {
        dispatcher.route(healthOnly(
                ready, ErrorCode.NOT_FOUND.because("not_a_gateway", "This node is a processor. Call a gateway.")));
    }

    private Routes healthOnly(BooleanSupplier ready, Refusal otherwise) {
        Routes routes = new Routes(settings, RefusalRecorder.NONE, TrafficRecorder.NONE).otherwise(otherwise);
        Health.handlers(deadline -> completedFuture(ready.getAsBoolean()))
                .forEach((path, handler) -> routes.addGlobal("GET", path, handler));
        return routes;
    }

    /** Finishes the requests that are under way. */
    @Override
    public void close() {
        Components started = components;
        if (started != null) {
            // Closes the feed's streams first, or the drain would wait for them for ever.
            started.feed.close();
        }
        server.close();
        if (started != null) {
            started.close();
        }
    }
}
