package dev.jeton.benchmarks.load;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.Closeable;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** One keep-alive connection, with one request at a time. */
final class Connection implements Closeable {
    /** For a redirect, {@code body} is its location. */
    record Response(int status, String body) {}

    private static final String HEADER_END = "\r\n\r\n";
    private static final String LOCATION = "\r\nlocation:";
    private static final String LENGTH = "\r\ncontent-length:";

    final Caller caller;
    long dueNanos;

    private final InetSocketAddress address;
    private final Selector selector;
    private final ByteBuffer buffer = ByteBuffer.allocate(32 << 10);
    private @Nullable SocketChannel channel;

    Connection(InetSocketAddress address, Selector selector, Caller caller) {
        this.address = address;
        this.selector = selector;
        this.caller = caller;
    }

    SocketChannel open() throws IOException {
        if (channel == null) {
            channel = SocketChannel.open(address);
            channel.setOption(StandardSocketOptions.TCP_NODELAY, true).configureBlocking(false);
            channel.register(selector, SelectionKey.OP_READ, this);
        }
        return channel;
    }

    void send(long due) throws IOException {
        dueNanos = due;
        ByteBuffer request = ByteBuffer.wrap(caller.nextRequest());
        while (request.hasRemaining()) {
            open().write(request);
        }
    }

    /** Null until a whole response has arrived. A connection that breaks gives status 0. */
    @Nullable
    Response receive() throws IOException {
        if (!fill()) {
            close();
            return new Response(0, "");
        }
        String text = new String(buffer.array(), 0, buffer.position(), ISO_8859_1);
        int bodyStart = text.indexOf(HEADER_END) + HEADER_END.length();
        if (bodyStart < HEADER_END.length()) {
            return null;
        }
        String head = text.substring(0, bodyStart).toLowerCase(Locale.ROOT);
        String body = bodyOf(head, text.substring(bodyStart));
        if (body == null) {
            return null;
        }
        buffer.clear();
        if (head.contains("\r\nconnection: close")) {
            close();
        }
        int status = Integer.parseInt(head, 9, 12, 10);
        int location = status / 100 == 3 ? head.indexOf(LOCATION) : -1;
        return new Response(
                status,
                location < 0
                        ? body
                        : text.substring(location + LOCATION.length(), head.indexOf('\r', location + 2))
                                .strip());
    }

    private boolean fill() {
        try {
            return open().read(buffer) >= 0;
        } catch (IOException reset) {
            return false;
        }
    }

    private static @Nullable String bodyOf(String head, String rest) {
        int length = head.indexOf(LENGTH);
        if (length >= 0) {
            String digits = head.substring(length + LENGTH.length(), head.indexOf('\r', length + 2))
                    .strip();
            return rest.length() < Integer.parseInt(digits) ? null : rest;
        }
        if (!rest.endsWith("0" + HEADER_END)) {
            return null;
        }
        StringBuilder body = new StringBuilder();
        for (int at = 0; at < rest.length(); ) {
            int start = rest.indexOf('\r', at) + 2;
            int end = start + Integer.parseInt(rest, at, start - 2, 16);
            body.append(rest, start, end);
            at = end + 2;
        }
        return body.toString();
    }

    @Override
    public void close() throws IOException {
        buffer.clear();
        if (channel != null) {
            channel.close();
            channel = null;
        }
    }
}
