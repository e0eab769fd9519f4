package dev.jeton.processor.kafka;

/** Finds what really went wrong beneath the exceptions that Kafka and other libraries wrap around it. */
public final class Failures {
    private Failures() {}

    /** The last exception in the chain of causes, which is {@code failure} itself if it has no cause. */
    public static Throwable rootCauseOf(Throwable failure) {
        Throwable cause = failure.getCause();
        return cause == null ? failure : rootCauseOf(cause);
    }
}
