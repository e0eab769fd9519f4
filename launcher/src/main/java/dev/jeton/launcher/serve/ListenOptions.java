package dev.jeton.launcher.serve;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.jeton.gateway.http.Listener;
import dev.jeton.launcher.host.Ports;
import dev.jeton.launcher.host.Problem;
import dev.jeton.launcher.host.TextFile;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Path;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags of the public port. */
final class ListenOptions {
    @Option(names = "--host", paramLabel = "HOST", description = "The address to listen on. Default: 127.0.0.1.")
    private String host = Ports.LOOPBACK;

    @Option(names = "--port", paramLabel = "N", description = "Default: 8080. With 0, any free port.")
    private int port = 8080;

    @Option(names = "--tls-cert", paramLabel = "FILE", description = "Serve HTTPS with this PEM certificate chain.")
    private @Nullable Path certificate;

    @Option(names = "--tls-key", paramLabel = "FILE", description = "The certificate's private key, in PEM.")
    private @Nullable Path key;

    Listener claim() {
        return new Listener(Ports.claim(host, port, "--port"), tls());
    }

    static URI urlOf(Listener listener) {
        InetSocketAddress address = listener.address();
        String host = address.getAddress().isAnyLocalAddress() ? Ports.LOOPBACK : address.getHostString();
        return URI.create((listener.tls() == null ? "http://" : "https://")
                + (host.contains(":") ? "[" + host + "]" : host) + ":" + address.getPort());
    }

    private @Nullable SslContext tls() {
        if (certificate == null && key == null) {
            return null;
        }
        if (certificate == null || key == null) {
            throw new Problem("--tls-cert and --tls-key go together; give both.");
        }
        try {
            return SslContextBuilder.forServer(pem(certificate), pem(key))
                    .protocols("TLSv1.3", "TLSv1.2")
                    .build();
        } catch (IllegalArgumentException | SSLException e) {
            throw new Problem("Cannot serve TLS with " + certificate + " and " + key + ": " + e.getMessage(), e);
        }
    }

    private static InputStream pem(Path file) {
        return new ByteArrayInputStream(TextFile.read(file).getBytes(UTF_8));
    }
}
