package dev.jeton.http;

import io.micronaut.http.server.netty.ssl.ServerSslBuilder;
import io.micronaut.http.ssl.ServerSslConfiguration;
import io.netty.handler.ssl.SslContext;
import java.util.Optional;

/** Gives Micronaut a TLS context that has already been loaded, and so checked, at start-up. */
record ListenerTls(int port, SslContext context) implements ServerSslBuilder {
    @Override
    @SuppressWarnings("deprecation") // The port has no other setter that is public.
    public ServerSslConfiguration getSslConfiguration() {
        ServerSslConfiguration configuration = new ServerSslConfiguration();
        configuration.setEnabled(true);
        configuration.setPort(port);
        return configuration;
    }

    @Override
    public Optional<SslContext> build() {
        return Optional.of(context);
    }
}
