package dev.jeton.http;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.time.Clock;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;

class StreamingTest {
    @Test
    void callerThatDoesNotReadStopsItsStreamAndOneThatLeavesEndsIt() throws IOException {
        AtomicLong produced = new AtomicLong();
        AtomicBoolean ended = new AtomicBoolean();
        String chunk = "x".repeat(64 << 10);
        Flux<String> endless = Flux.<String>generate(sink -> sink.next(chunk))
                .doOnNext(text -> produced.addAndGet(text.length()))
                .doFinally(signal -> ended.set(true));
        Router router = any -> new Router.Plain(
                "stream",
                (request, nowMs, deadline) -> completedFuture(
                        Response.events(endless.map(text -> new Response.Chunk(text, ByteBuffer.allocate(0), "")))));
        Dispatcher dispatcher = new Dispatcher(router, Clock.systemUTC(), new SimpleMeterRegistry());
        InetSocketAddress address;
        try (ServerSocket probe = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            address = (InetSocketAddress) probe.getLocalSocketAddress();
        }

        try (PublicServer server = new PublicServer(new Listener(address, null), dispatcher)) {
            try (Socket caller = new Socket(address.getAddress(), address.getPort())) {
                caller.getOutputStream().write("GET / HTTP/1.1\r\nHost: x\r\n\r\n".getBytes(US_ASCII));
                AtomicLong last = new AtomicLong();
                await().until(() -> produced.get() > 0 && last.getAndSet(produced.get()) == produced.get());

                assertThat(produced.get())
                        .as("little more than the sockets' own buffers")
                        .isLessThan(16 << 20);
                assertThat(caller.getInputStream().readNBytes(32 << 20)).hasSize(32 << 20);
            }
            await().untilTrue(ended);
        }
    }
}
