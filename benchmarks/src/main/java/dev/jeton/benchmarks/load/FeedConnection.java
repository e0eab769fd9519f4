package dev.jeton.benchmarks.load;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;

/** A follower of the revocation feed, which only counts what it reads. */
public final class FeedConnection implements AutoCloseable {
    private static final byte[] TOKEN_EVENT = "event: token".getBytes(US_ASCII);

    private final SocketChannel channel;
    private long bytes;
    private int tokens;
    private int matched;

    /** An empty cursor asks for a snapshot. */
    public FeedConnection(Target target, String cursor, Selector selector) throws IOException {
        channel = SocketChannel.open(new InetSocketAddress(InetAddress.getLoopbackAddress(), target.port()));
        channel.write(US_ASCII.encode("GET %s?cursor=%s HTTP/1.1\r\nHost: 127.0.0.1\r\nAuthorization: %s\r\n\r\n"
                .formatted(target.tokenUrl().resolve("revocations").getRawPath(), cursor, target.basic())));
        channel.configureBlocking(false).register(selector, SelectionKey.OP_READ, this);
    }

    /** Reads what has arrived into the buffer, and returns how many bytes it has had in all. */
    public long read(ByteBuffer buffer) throws IOException {
        int count = channel.read(buffer.clear());
        if (count < 0) {
            throw new IOException("the gateway has closed a stream");
        }
        buffer.flip();
        bytes += count;
        return bytes;
    }

    /** The same, but returns how many revoked tokens it has heard of. */
    public int readTokens(ByteBuffer buffer) throws IOException {
        read(buffer);
        while (buffer.hasRemaining()) {
            byte next = buffer.get();
            matched = next == TOKEN_EVENT[matched] ? matched + 1 : 0;
            if (matched == TOKEN_EVENT.length) {
                tokens++;
                matched = 0;
            }
        }
        return tokens;
    }

    public int tokens() {
        return tokens;
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }
}
