package dev.jeton.processor.remote;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.jeton.processor.kafka.Deadlines;
import dev.jeton.processor.owner.Owner;
import dev.jeton.schemas.internal.Call;
import dev.jeton.schemas.internal.Reply;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import io.netty.handler.ssl.util.InsecureTrustManagerFactory;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class InternalPortTest {
    private static final Call CALL = Call.newBuilder().setIsServing(true).build();
    private static final Reply SERVING = Reply.newBuilder().setServing(true).build();

    private final EventLoopGroup loops = new MultiThreadIoEventLoopGroup(1, NioIoHandler.newFactory());
    private final NodeTls tls = NodeTls.derive(seed(1));
    private final AtomicInteger calls = new AtomicInteger();
    private final InternalServer server = new InternalServer(
            new InetSocketAddress(InetAddress.getLoopbackAddress(), 0),
            loops,
            () -> tls,
            (call, deadline) -> {
                calls.incrementAndGet();
                return completedFuture(SERVING);
            },
            () -> "metrics");

    @AfterEach
    void stop() {
        server.close();
        loops.shutdownGracefully(0, 1, SECONDS);
    }

    @Test
    void nodeWithTheSameMasterKeyIsAnswered() {
        RemoteOwner owner = owner(server.port(), NodeTls.derive(seed(1)));

        await().until(() -> ask(owner).getServing());
    }

    @Test
    void nodeWithAnotherMasterKeyIsNotHeardEvenIfItTrustsTheServer() throws Exception {
        SslContext credulous = SslContextBuilder.forClient()
                .trustManager(InsecureTrustManagerFactory.INSTANCE)
                .endpointIdentificationAlgorithm(null)
                .build();
        await().until(() -> ask(owner(server.port(), tls)).getServing());
        calls.set(0);

        assertThat(ask(owner(server.port(), NodeTls.derive(seed(2))))).isEqualTo(Owner.NOT_SERVED);
        assertThat(ask(owner(server.port(), new NodeTls(credulous, credulous)))).isEqualTo(Owner.NOT_SERVED);
        assertThat(calls).hasValue(0);
    }

    @Test
    void recordedConnectionCannotBeReplayed() throws Exception {
        ByteArrayOutputStream recording = new ByteArrayOutputStream();
        try (ServerSocket tap = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
                Socket upstream = connect()) {
            RemoteOwner owner = owner(tap.getLocalPort(), tls);
            ask(owner);
            try (Socket downstream = tap.accept()) {
                pump(upstream.getInputStream(), downstream.getOutputStream(), OutputStream.nullOutputStream());
                pump(downstream.getInputStream(), upstream.getOutputStream(), recording);
                await().until(() -> ask(owner).getServing());
            }
        }
        calls.set(0);

        try (Socket replay = connect()) {
            replay.getOutputStream().write(recording.toByteArray());
            assertThat(replay.getInputStream().readAllBytes())
                    .as("a handshake, and then the end")
                    .isNotEmpty();
        }

        assertThat(calls).hasValue(0);
    }

    private static void pump(InputStream from, OutputStream to, OutputStream copy) {
        new Thread(() -> {
                    byte[] buffer = new byte[4096];
                    try {
                        for (int count = from.read(buffer); count > 0; count = from.read(buffer)) {
                            copy.write(buffer, 0, count);
                            to.write(buffer, 0, count);
                        }
                    } catch (IOException closed) {
                        Thread.currentThread().interrupt();
                    }
                })
                .start();
    }

    private Socket connect() throws IOException {
        Socket socket = new Socket(InetAddress.getLoopbackAddress(), server.port());
        socket.setSoTimeout(20_000);
        return socket;
    }

    private RemoteOwner owner(int port, NodeTls keys) {
        return new RemoteOwner(new InetSocketAddress(InetAddress.getLoopbackAddress(), port), loops, () -> keys);
    }

    private static Reply ask(Owner owner) {
        return owner.ask(CALL, Deadlines.after(Duration.ofSeconds(5))).join();
    }

    private static byte[] seed(int value) {
        byte[] seed = new byte[32];
        Arrays.fill(seed, (byte) value);
        return seed;
    }
}
