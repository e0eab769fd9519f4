package dev.jeton.processor.remote;

import com.google.protobuf.MessageLite;
import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelPipeline;
import io.netty.handler.codec.LengthFieldBasedFrameDecoder;
import io.netty.handler.flush.FlushConsolidationHandler;

/** Length-prefixed framing of Protobuf messages, so that many calls can share one connection. */
final class Framing {
    private static final int MAX_FRAME_BYTES = 4 << 20;
    private static final int FLUSH_EVERY = 64;

    private Framing() {}

    static void addTo(ChannelPipeline pipeline) {
        // Calls that arrive together leave in one TLS record and one system call.
        pipeline.addLast(new FlushConsolidationHandler(FLUSH_EVERY, true));
        pipeline.addLast(new LengthFieldBasedFrameDecoder(MAX_FRAME_BYTES, 0, Integer.BYTES, 0, Integer.BYTES));
    }

    static void send(Channel channel, MessageLite message) {
        byte[] bytes = message.toByteArray();
        ByteBuf frame = channel.alloc()
                .buffer(Integer.BYTES + bytes.length)
                .writeInt(bytes.length)
                .writeBytes(bytes);
        var unused = channel.writeAndFlush(frame, channel.voidPromise());
    }
}
