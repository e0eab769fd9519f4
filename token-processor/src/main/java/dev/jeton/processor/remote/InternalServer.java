package dev.jeton.processor.remote;

import dev.jeton.processor.owner.Owner;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelPipeline;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.handler.codec.ByteToMessageDecoder;
import io.netty.handler.codec.http.HttpObjectAggregator;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.handler.ssl.SslHandler;
import io.netty.handler.timeout.ReadTimeoutHandler;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.function.Supplier;

/** The internal port. A connection that starts with a TLS handshake is another node; any other is a metrics scrape. */
public final class InternalServer implements AutoCloseable {
    private static final int TLS_RECORD_HEADER = 5;
    private static final int IDLE_SECONDS = 60;

    private final Channel listening;

    /** Starts listening. */
    public InternalServer(
            InetSocketAddress address,
            EventLoopGroup loops,
            Supplier<NodeTls> tls,
            Owner local,
            Supplier<String> metrics) {
        listening = new ServerBootstrap()
                .group(loops)
                .channel(NioServerSocketChannel.class)
                .childHandler(new ChannelInitializer<>() {
                    @Override
                    protected void initChannel(Channel channel) {
                        channel.pipeline()
                                .addLast(
                                        new ReadTimeoutHandler(IDLE_SECONDS),
                                        new ProtocolDetector(tls, local, metrics));
                    }
                })
                .bind(address)
                .syncUninterruptibly()
                .channel();
    }

    public int port() {
        return ((InetSocketAddress) listening.localAddress()).getPort();
    }

    @Override
    public void close() {
        listening.close().awaitUninterruptibly();
    }

    private static final class ProtocolDetector extends ByteToMessageDecoder {
        private final Supplier<NodeTls> tls;
        private final Owner local;
        private final Supplier<String> metrics;

        ProtocolDetector(Supplier<NodeTls> tls, Owner local, Supplier<String> metrics) {
            this.tls = tls;
            this.local = local;
            this.metrics = metrics;
        }

        @Override
        protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> out) {
            if (in.readableBytes() < TLS_RECORD_HEADER) {
                return;
            }
            ChannelPipeline pipeline = context.pipeline();
            if (SslHandler.isEncrypted(in, false)) {
                pipeline.addLast(tls.get().server().newHandler(context.alloc()));
                Framing.addTo(pipeline);
                pipeline.addLast(new CallHandler(local));
            } else {
                pipeline.addLast(new HttpServerCodec(), new HttpObjectAggregator(1 << 10), new MetricsHandler(metrics));
            }
            pipeline.remove(this);
        }

        @Override
        public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
            var unused = context.close();
        }
    }
}
