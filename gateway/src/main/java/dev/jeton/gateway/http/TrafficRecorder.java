package dev.jeton.gateway.http;

import dev.jeton.http.ErrorCode;

/** Is told of each request to a realm's own routes. It must not block. */
public interface TrafficRecorder {
    /** For a server that keeps no record. */
    TrafficRecorder NONE = new TrafficRecorder() {};

    default void answered(String realm, long nanos) {}

    /** Is called beside {@link #answered}. */
    default void refused(String realm, ErrorCode error) {}
}
