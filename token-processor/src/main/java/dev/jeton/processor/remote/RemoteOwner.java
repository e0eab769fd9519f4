package dev.jeton.processor.remote;

import static java.util.Objects.requireNonNullElse;

import com.google.protobuf.InvalidProtocolBufferException;
import dev.jeton.processor.kafka.Deadlines;
import dev.jeton.processor.owner.Owner;
import dev.jeton.schemas.internal.Call;
import dev.jeton.schemas.internal.Reply;
import dev.jeton.state.query.Deadline;
import io.netty.bootstrap.Bootstrap;
import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.WriteBufferWaterMark;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.handler.ssl.SslHandshakeCompletionEvent;
import io.netty.handler.timeout.ReadTimeoutHandler;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A client of another processor, over one long-lived connection. Every failure gives the reply {@link #NOT_SERVED}, so
 * that the caller retries. Thread-safe.
 */
final class RemoteOwner implements Owner {
    /**
     * The time limit of one call. It is short, so that a call to a node that has hung can still be put to its
     * successor.
     */
    static final Duration ATTEMPT_TIME = Duration.ofSeconds(1);

    private static final Logger LOG = LoggerFactory.getLogger(RemoteOwner.class);
    private static final int SILENCE_SECONDS = 30;
    private static final WriteBufferWaterMark BACKLOG = new WriteBufferWaterMark(1 << 19, 1 << 20);

    private final InetSocketAddress address;
    private final EventLoopGroup loops;
    private final Supplier<NodeTls> tls;
    private final AtomicLong ids = new AtomicLong();
    private final AtomicBoolean reported = new AtomicBoolean();
    // Whether an unreachable processor is worth a warning. It is not for an import, which only asks for progress.
    private volatile boolean needed;
    private @Nullable Connection connection;

    RemoteOwner(InetSocketAddress address, EventLoopGroup loops, Supplier<NodeTls> tls) {
        this.address = address;
        this.loops = loops;
        this.tls = tls;
    }

    @Override
    public CompletableFuture<Reply> ask(Call call, Deadline deadline) {
        if (!call.hasProgress()) {
            needed = true;
        }
        Deadline attempt = deadline.leftAt(System.nanoTime()).compareTo(ATTEMPT_TIME) < 0
                ? deadline
                : Deadlines.after(ATTEMPT_TIME);
        return connection().send(call.toBuilder().setId(ids.incrementAndGet()).build(), attempt);
    }

    private synchronized Connection connection() {
        if (connection == null || connection.closed) {
            connection = new Connection();
        }
        return connection;
    }

    private final class Connection extends SimpleChannelInboundHandler<ByteBuf> {
        private final Map<Long, CompletableFuture<Reply>> pending = new ConcurrentHashMap<>();
        private final CompletableFuture<Channel> ready = new CompletableFuture<>();
        private volatile boolean closed;

        Connection() {
            ChannelFuture connecting = new Bootstrap()
                    .group(loops)
                    .channel(NioSocketChannel.class)
                    .option(ChannelOption.CONNECT_TIMEOUT_MILLIS, (int) ATTEMPT_TIME.toMillis())
                    .option(ChannelOption.WRITE_BUFFER_WATER_MARK, BACKLOG)
                    .handler(new ChannelInitializer<>() {
                        @Override
                        protected void initChannel(Channel channel) {
                            channel.pipeline()
                                    .addLast(
                                            new ReadTimeoutHandler(SILENCE_SECONDS),
                                            tls.get().client().newHandler(channel.alloc()));
                            Framing.addTo(channel.pipeline());
                            channel.pipeline().addLast(Connection.this);
                        }
                    })
                    .connect(address);
            var unused = connecting.addListener(done -> {
                if (!done.isSuccess()) {
                    fail(done.cause());
                }
            });
        }

        CompletableFuture<Reply> send(Call call, Deadline deadline) {
            CompletableFuture<Reply> reply = new CompletableFuture<>();
            pending.put(call.getId(), reply);
            var unused = ready.whenComplete((channel, failure) -> {
                if (failure == null && !closed && channel.isWritable()) {
                    Framing.send(channel, call);
                } else {
                    reply.complete(NOT_SERVED);
                }
            });
            return Deadlines.bound(reply, deadline, "the owner is silent").handle((answer, silence) -> {
                pending.remove(call.getId());
                return silence == null ? answer : NOT_SERVED;
            });
        }

        @Override
        public void userEventTriggered(ChannelHandlerContext context, Object event) {
            if (event instanceof SslHandshakeCompletionEvent handshake && handshake.isSuccess()) {
                reported.set(false);
                ready.complete(context.channel());
            }
        }

        @Override
        protected void channelRead0(ChannelHandlerContext context, ByteBuf frame)
                throws InvalidProtocolBufferException {
            Reply reply = Reply.parseFrom(frame.nioBuffer());
            CompletableFuture<Reply> waiting = pending.get(reply.getId());
            if (waiting != null) {
                waiting.complete(reply);
            }
        }

        @Override
        public void channelInactive(ChannelHandlerContext context) {
            fail(new IOException("the connection closed"));
        }

        @Override
        public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
            fail(cause);
            var unused = context.close();
        }

        private void fail(Throwable cause) {
            closed = true;
            if (ready.completeExceptionally(cause) && needed && !reported.getAndSet(true)) {
                LOG.warn(
                        "Cannot reach the processor at {}:{}: {}",
                        address.getHostString(),
                        address.getPort(),
                        requireNonNullElse(cause.getMessage(), "the connection closed"));
            }
            pending.values().forEach(reply -> reply.complete(NOT_SERVED));
        }
    }
}
