package dev.jeton.http;

import io.netty.handler.ssl.SslContext;
import java.net.InetSocketAddress;
import org.jspecify.annotations.Nullable;

/** Where the public port is. With {@code tls}, it speaks HTTPS alone. */
public record Listener(InetSocketAddress address, @Nullable SslContext tls) {}
