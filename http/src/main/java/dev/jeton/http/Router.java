package dev.jeton.http;

/** Finds what answers a request. It is called on event loops, and must not block. */
public interface Router {
    /** Never throws: a request for an unknown path matches something that refuses it. */
    Match match(RawRequest request);

    /** What answers one request. */
    interface Match {
        /** One of few names, so that it can label a metric. */
        String name();

        Handler handler();

        /** Hears of a refusal before it is sent, and may add to it. */
        default Refusal record(Refusal refusal, long nowMs) {
            return refusal;
        }

        /** Hears how long the answer has taken. */
        default void answered(long nanos) {}

        /** Adds the headers that every answer to this request has, refusals included. */
        default Response decorate(Response response) {
            return response;
        }
    }

    /** A match that adds nothing to its handler's answers. */
    record Plain(String name, Handler handler) implements Match {}
}
