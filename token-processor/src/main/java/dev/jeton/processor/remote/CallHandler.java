package dev.jeton.processor.remote;

import com.google.protobuf.InvalidProtocolBufferException;
import dev.jeton.processor.kafka.Deadlines;
import dev.jeton.processor.owner.Owner;
import dev.jeton.schemas.internal.Call;
import dev.jeton.schemas.internal.Reply;
import dev.jeton.state.query.UnavailableException;
import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Answers another node's calls. It sits behind mutual TLS, so whoever reaches it holds the master key. It runs on its
 * connection's event loop.
 */
final class CallHandler extends SimpleChannelInboundHandler<ByteBuf> {
    private static final Logger LOG = LoggerFactory.getLogger(CallHandler.class);

    private final Owner local;

    CallHandler(Owner local) {
        this.local = local;
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, ByteBuf frame) throws InvalidProtocolBufferException {
        Call call = Call.parseFrom(frame.nioBuffer());
        var unused = local.ask(call, Deadlines.after(RemoteOwner.ATTEMPT_TIME))
                .exceptionally(CallHandler::notServed)
                .thenAccept(reply -> Framing.send(
                        context.channel(), reply.toBuilder().setId(call.getId()).build()));
    }

    private static Reply notServed(Throwable failure) {
        if (!UnavailableException.caused(failure)) {
            LOG.error("A query failed.", failure);
        }
        return Owner.NOT_SERVED;
    }

    /** Stops reading from a caller that does not read its replies. */
    @Override
    public void channelWritabilityChanged(ChannelHandlerContext context) {
        context.channel().config().setAutoRead(context.channel().isWritable());
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        LOG.debug("Closing a connection from {}.", context.channel().remoteAddress(), cause);
        var unused = context.close();
    }
}
