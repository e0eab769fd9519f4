package dev.jeton.http;

import io.micronaut.context.annotation.Primary;
import io.micronaut.http.MutableHttpResponse;
import io.micronaut.http.server.exceptions.response.ErrorContext;
import io.micronaut.http.server.exceptions.response.ErrorResponseProcessor;
import io.micronaut.http.server.netty.NettyHttpRequest;
import io.netty.handler.codec.http.TooLongHttpHeaderException;
import io.netty.handler.codec.http.TooLongHttpLineException;
import jakarta.inject.Singleton;
import org.jspecify.annotations.Nullable;

/** Words what Micronaut refuses by itself, before any endpoint, as an OAuth error that names the cause. */
@Singleton
@Primary
final class ProtocolErrors implements ErrorResponseProcessor<byte[]> {
    private final Dispatcher dispatcher;

    ProtocolErrors(Dispatcher dispatcher) {
        this.dispatcher = dispatcher;
    }

    @Override
    public MutableHttpResponse<byte[]> processResponse(ErrorContext context, MutableHttpResponse<?> response) {
        Throwable cause = context.getRequest() instanceof NettyHttpRequest<?> request
                ? request.getNativeRequest().decoderResult().cause()
                : null;
        return EdgeFilter.write(
                dispatcher.refuse(
                        EdgeFilter.read(context.getRequest(), new byte[0]), refusalFor(cause, response.code())),
                response);
    }

    private static Refusal refusalFor(@Nullable Throwable cause, int status) {
        if (cause instanceof TooLongHttpHeaderException) {
            return ErrorCode.HEADERS_TOO_LARGE.because("headers_too_large", "The headers exceed the limit of 32 KiB.");
        }
        if (cause instanceof TooLongHttpLineException) {
            return ErrorCode.URI_TOO_LONG.because("uri_too_long", "The URL exceeds the limit of 32 KiB.");
        }
        return status == ErrorCode.BODY_TOO_LARGE.status() ? Limits.bodyTooLarge() : Limits.malformedHttp();
    }
}
