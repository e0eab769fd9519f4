package dev.jeton.gateway.http;

import dev.jeton.http.Refusal;
import dev.jeton.http.Traceparent;
import java.net.InetAddress;
import java.util.Optional;

/** Is told of each refusal before it is answered. It must not block. */
public interface RefusalRecorder {
    /** For a server that keeps no record. */
    RefusalRecorder NONE = (refusal, context) -> Optional.empty();

    /** Where a refusal happened. The realm and client are those that the request names, if they exist. */
    record Context(
            String route,
            Optional<String> realm,
            Optional<String> clientId,
            InetAddress address,
            Optional<Traceparent> trace,
            long nowMs) {}

    /** Returns the id to give the caller. */
    Optional<String> record(Refusal refusal, Context context);
}
