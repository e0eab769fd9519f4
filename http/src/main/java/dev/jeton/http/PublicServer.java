package dev.jeton.http;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.micronaut.context.ApplicationContext;
import io.micronaut.http.server.netty.NettyEmbeddedServer;
import io.micronaut.http.server.netty.ssl.ServerSslBuilder;
import io.micronaut.runtime.graceful.GracefulShutdownCapable;
import io.micronaut.runtime.server.EmbeddedServer;
import io.netty.handler.ssl.SslContext;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Micronaut's Netty server on the public port. */
public final class PublicServer implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(PublicServer.class);
    private static final Duration DRAIN_TIME = Duration.ofSeconds(6);

    private final ApplicationContext context;
    private final EmbeddedServer server;

    /** Starts listening. */
    public PublicServer(Listener listener, Dispatcher dispatcher) {
        InetSocketAddress address = listener.address();
        Map<String, Object> properties = new HashMap<>();
        properties.put("micronaut.server.host", address.getHostString());
        properties.put("micronaut.server.port", address.getPort());
        properties.put("micronaut.server.max-request-size", Limits.BODY_BYTES);
        properties.put("micronaut.server.max-request-buffer-size", Limits.BODY_BYTES);
        properties.put("micronaut.server.netty.max-header-size", Limits.HEADER_BYTES);
        properties.put("micronaut.server.netty.max-initial-line-length", Limits.HEADER_BYTES);
        // Answers hold secrets beside the caller's own input, which compression would leak.
        properties.put("micronaut.server.netty.compression-threshold", -1);
        // Micronaut would pass on the readable part of a truncated body. ContentCoding does not.
        properties.put("micronaut.server.netty.request-decompression-enabled", false);
        // Micronaut would format it for each answer. DateHeader does so once a second.
        properties.put("micronaut.server.date-header", false);
        properties.put(
                "micronaut.netty.event-loops.default.num-threads",
                Runtime.getRuntime().availableProcessors());
        // Netty's own epoll where its library loads, and the JDK's selector elsewhere.
        properties.put("micronaut.netty.event-loops.default.prefer-native-transport", true);
        properties.put("micronaut.server.netty.use-native-transport", true);
        properties.put("micronaut.server.netty.parent.prefer-native-transport", true);
        properties.put("micronaut.netty.event-loops.default.shutdown-quiet-period", "0s");
        // Jeton has its own configuration. A stray variable or file must not reconfigure the server.
        context = ApplicationContext.builder()
                .banner(false)
                .deduceEnvironment(false)
                .enableDefaultPropertySources(false)
                .properties(properties)
                .singletons(dispatcher)
                .start();
        SslContext tls = listener.tls();
        if (tls != null) {
            context.registerSingleton(ServerSslBuilder.class, new ListenerTls(address.getPort(), tls));
        }
        NettyEmbeddedServer netty = context.getBean(NettyEmbeddedServer.class);
        netty.register(new WireRepairs.Installer(null));
        server = netty.start();
    }

    /** Stops accepting connections, and lets requests that are under way finish. */
    @Override
    public void close() {
        if (!context.isRunning()) {
            return;
        }
        try {
            ((GracefulShutdownCapable) server)
                    .shutdownGracefully()
                    .toCompletableFuture()
                    .get(DRAIN_TIME.toMillis(), MILLISECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } catch (ExecutionException | TimeoutException e) {
            LOG.warn("Some connections were still open after {} s, and were closed.", DRAIN_TIME.toSeconds());
        }
        context.close();
    }
}
