package dev.jeton.gateway.keys;

/** The stored keys cannot be used. The message is one sentence for the operator. */
public final class KeyException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public KeyException(String message) {
        super(message);
    }
}
