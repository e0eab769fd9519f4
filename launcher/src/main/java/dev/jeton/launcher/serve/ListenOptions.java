package dev.jeton.launcher.serve;

import dev.jeton.gateway.config.text.Problem;
import dev.jeton.http.Listener;
import dev.jeton.launcher.host.Lifetime;
import dev.jeton.launcher.host.Ports;
import dev.jeton.launcher.tls.RenewingTls;
import io.netty.handler.ssl.ClientAuth;
import io.netty.handler.ssl.SslContext;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Path;
import java.time.Clock;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags of the public port. */
final class ListenOptions {
    @Option(names = "--host", paramLabel = "HOST", description = "The address to listen on. Default: 127.0.0.1.")
    private String host = Ports.LOOPBACK;

    @Option(names = "--port", paramLabel = "N", description = "Default: 8080. With 0, any free port.")
    private int port = 8080;

    @Option(
            names = "--tls-cert",
            paramLabel = "FILE",
            description = "Serve HTTPS with this PEM certificate chain. A renewal needs no restart.")
    private @Nullable Path certificate;

    @Option(names = "--tls-key", paramLabel = "FILE", description = "The certificate's private key, in PEM.")
    private @Nullable Path key;

    @Option(
            names = "--tls-client-certificates",
            description = "Ask callers for a certificate, for mutual TLS. They may go on without one.")
    private boolean clientCertificates;

    Listener claim(Lifetime lifetime) {
        return new Listener(Ports.claim(host, port, "--port"), tls(lifetime));
    }

    static URI urlOf(Listener listener) {
        InetSocketAddress address = listener.address();
        String host = address.getAddress().isAnyLocalAddress() ? Ports.LOOPBACK : address.getHostString();
        return URI.create((listener.tls() == null ? "http://" : "https://")
                + (host.contains(":") ? "[" + host + "]" : host) + ":" + address.getPort());
    }

    private @Nullable SslContext tls(Lifetime lifetime) {
        if (certificate == null && key == null) {
            if (clientCertificates) {
                throw new Problem(
                        "--tls-client-certificates needs --tls-cert and --tls-key. Behind a proxy, set clientCertificateHeader instead.");
            }
            return null;
        }
        if (certificate == null || key == null) {
            throw new Problem("--tls-cert and --tls-key go together; give both.");
        }
        RenewingTls tls = lifetime.own(new RenewingTls(
                certificate, key, clientCertificates ? ClientAuth.OPTIONAL : ClientAuth.NONE, Clock.systemUTC()));
        tls.watch();
        return tls.context();
    }
}
