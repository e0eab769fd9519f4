package dev.jeton.gateway.token.log;

import com.google.protobuf.ByteString;
import dev.jeton.gateway.crypto.Randomness;
import dev.jeton.gateway.http.Request;
import dev.jeton.http.Traceparent;
import dev.jeton.schemas.Format;
import dev.jeton.schemas.events.Cause;
import dev.jeton.schemas.events.Grant;
import dev.jeton.schemas.internal.LogRecord;
import java.nio.ByteBuffer;
import java.util.concurrent.atomic.AtomicLong;

/** Starts log records, each with an id that no other has. Thread-safe. */
public final class Commands {
    private final String region;
    private final ByteString process = ByteString.copyFrom(Randomness.bytes(Long.BYTES));
    private final AtomicLong counter = new AtomicLong();

    public Commands(String region) {
        this.region = region;
    }

    public LogRecord.Builder start(long nowMs) {
        ByteBuffer id = ByteBuffer.allocate(2 * Long.BYTES);
        process.copyTo(id);
        return LogRecord.newBuilder()
                .setVersion(Format.VERSION)
                .setRequestId(ByteString.copyFrom(
                        id.putLong(counter.incrementAndGet()).array()))
                .setTimeMs(nowMs)
                .setRegion(region)
                .setCause(Cause.CLIENT_REQUEST);
    }

    public LogRecord.Builder about(Grant grant, long nowMs) {
        return start(nowMs).setGrant(grant);
    }

    /** Starts the command that a request leads to. */
    public LogRecord.Builder about(Grant grant, Request request) {
        LogRecord.Builder command = about(grant, request.nowMs());
        Traceparent.of(request.http()).ifPresent(trace -> command.setTraceparent(trace.value()));
        return command;
    }

    public boolean isOwn(ByteString requestId) {
        return requestId.startsWith(process);
    }
}
