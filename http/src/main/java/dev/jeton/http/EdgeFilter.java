package dev.jeton.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.MutableHttpResponse;
import io.micronaut.http.annotation.RequestFilter;
import io.micronaut.http.annotation.ServerFilter;
import io.micronaut.http.body.CloseableAvailableByteBody;
import io.micronaut.http.server.annotation.PreMatching;
import io.micronaut.http.server.netty.NettyHttpRequest;
import io.netty.buffer.Unpooled;
import io.netty.handler.ssl.SslHandler;
import java.net.URI;
import java.nio.ByteBuffer;
import java.util.concurrent.CompletableFuture;
import javax.net.ssl.SSLSession;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;

/**
 * Hands every request from Micronaut to the {@link Dispatcher}. It is a filter and not a controller because realms,
 * and so routes, come from the configuration, and because OAuth has its own rules for reading a form.
 */
@ServerFilter(ServerFilter.MATCH_ALL_PATTERN)
final class EdgeFilter {
    private final Dispatcher dispatcher;

    EdgeFilter(Dispatcher dispatcher) {
        this.dispatcher = dispatcher;
    }

    @RequestFilter
    @PreMatching
    CompletableFuture<HttpResponse<?>> answer(HttpRequest<?> request) {
        NettyHttpRequest<?> netty = (NettyHttpRequest<?>) request;
        return netty.byteBody()
                .buffer()
                .thenCompose(body -> answer(netty, read(request, body).over(tlsSessionOf(netty))))
                .thenApply(EdgeFilter::write);
    }

    private CompletableFuture<Response> answer(NettyHttpRequest<?> netty, RawRequest request) {
        return netty.getNativeRequest().decoderResult().isFailure()
                ? completedFuture(
                        dispatcher.refuse(request, Limits.malformedHttp()).header("Connection", "close"))
                : dispatcher.dispatch(
                        request,
                        EventLoopPass.mustShed(netty.getChannelHandlerContext().executor()));
    }

    private static @Nullable SSLSession tlsSessionOf(NettyHttpRequest<?> request) {
        SslHandler tls = request.getChannelHandlerContext().pipeline().get(SslHandler.class);
        return tls == null ? null : tls.engine().getSession();
    }

    private static HttpResponse<?> write(Response response) {
        MutableHttpResponse<byte[]> whole = write(response, HttpResponse.ok());
        Flux<Response.Chunk> stream = response.stream();
        // As buffers, which Micronaut sends as they are instead of copying them, or making each an event.
        return stream == null
                ? whole.body(Unpooled.wrappedBuffer(response.body()))
                : whole.body(stream.map(chunk -> Unpooled.wrappedBuffer(
                        ByteBuffer.wrap(chunk.before().getBytes(UTF_8)),
                        chunk.shared().duplicate(),
                        ByteBuffer.wrap(chunk.after().getBytes(UTF_8)))));
    }

    private static RawRequest read(HttpRequest<?> request, CloseableAvailableByteBody body) {
        try (body) {
            return read(request, body.toByteArray());
        }
    }

    static RawRequest read(HttpRequest<?> request, byte[] body) {
        URI uri = request.getUri();
        return new RawRequest(
                request.getRemoteAddress().getAddress(),
                request.getMethodName(),
                requireNonNullElse(uri.getRawPath(), ""),
                requireNonNullElse(uri.getRawQuery(), ""),
                request.getHeaders()::getAll,
                body);
    }

    static MutableHttpResponse<byte[]> write(Response response, MutableHttpResponse<?> target) {
        response.headers().forEach(target.status(response.status()).getHeaders()::set);
        target.getHeaders().set("Date", DateHeader.at(System.currentTimeMillis()));
        response.cookies().forEach(cookie -> target.getHeaders().add("Set-Cookie", cookie));
        return target.body(response.body());
    }
}
