package dev.jeton.processor.kafka;

/** The Kafka cluster cannot be used as it is. The message is one sentence for the operator. */
public final class ClusterException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public ClusterException(String message) {
        super(message);
    }

    public ClusterException(String message, Throwable cause) {
        super(message, cause);
    }
}
