package dev.jeton.http;

import static java.util.Objects.requireNonNull;

import dev.jeton.verifier.internal.Uris;
import io.micronaut.http.netty.channel.ChannelPipelineCustomizer;
import io.micronaut.http.server.netty.NettyServerCustomizer;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpRequest;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/**
 * Sits between Netty's decoder and Micronaut on one connection, and mends two things that Micronaut gets wrong for
 * Jeton: it refuses URLs that browsers send, and it takes the good part of a broken body for the whole.
 */
final class WireRepairs extends ChannelInboundHandlerAdapter {
    private @Nullable HttpRequest current;

    /** Adds one to each connection. */
    record Installer(@Nullable Channel connection) implements NettyServerCustomizer {
        @Override
        public NettyServerCustomizer specializeForChannel(Channel channel, ChannelRole role) {
            return new Installer(channel);
        }

        @Override
        public void onInitialPipelineBuilt() {
            requireNonNull(connection)
                    .pipeline()
                    .addAfter(
                            ChannelPipelineCustomizer.HANDLER_HTTP_SERVER_CODEC,
                            "jeton-wire-repairs",
                            new WireRepairs());
        }
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object message) {
        if (message instanceof HttpRequest request) {
            current = request;
            request.setUri(repaired(request.uri()));
        } else if (message instanceof HttpContent part && part.decoderResult().isFailure() && current != null) {
            // EdgeFilter looks at this once the body has ended.
            current.setDecoderResult(part.decoderResult());
        }
        context.fireChannelRead(message);
    }

    private static String repaired(String target) {
        // Netty has made one character of each byte.
        return target.startsWith("/")
                ? Uris.escapeStrays(target.getBytes(StandardCharsets.ISO_8859_1))
                : Uris.escapeStrays(target);
    }
}
