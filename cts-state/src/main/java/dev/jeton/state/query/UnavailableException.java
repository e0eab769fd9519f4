package dev.jeton.state.query;

import java.util.concurrent.CompletionException;

/** The answer cannot be known in time. A write that fails this way may or may not have reached the log. */
public final class UnavailableException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /** Creates one without a stack trace, since under overload there are many, and the message says it all. */
    public UnavailableException(String message) {
        super(message, null, false, false);
    }

    /** Whether a future's failure is one of these, however it was wrapped on the way. */
    public static boolean caused(Throwable failure) {
        return unwrap(failure) instanceof UnavailableException;
    }

    public static Throwable unwrap(Throwable failure) {
        Throwable cause = failure.getCause();
        return failure instanceof CompletionException && cause != null ? cause : failure;
    }
}
