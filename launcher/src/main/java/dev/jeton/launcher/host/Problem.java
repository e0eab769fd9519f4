package dev.jeton.launcher.host;

import dev.jeton.gateway.http.Refusal;
import dev.jeton.gateway.keys.KeyException;
import dev.jeton.processor.kafka.ClusterException;
import dev.jeton.state.query.UnavailableException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Optional;
import org.apache.kafka.common.KafkaException;

/** Something that the user can mend. The message is one sentence that names the cause. */
public final class Problem extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public Problem(String message) {
        super(message);
    }

    public Problem(String message, Throwable cause) {
        super(message, cause);
    }

    public static Problem with(String action, Path path, IOException cause) {
        String why = why(cause);
        return new Problem(
                "Cannot " + action + " " + path + ": "
                        + (why.contains(FullDisk.NO_SPACE) ? "the disk is full; free some space, and try again" : why)
                        + ".",
                cause);
    }

    /** What to tell the user, unless the failure is a bug. */
    public static Optional<String> sentenceFor(Throwable failure) {
        Throwable cause = UnavailableException.unwrap(failure);
        if (cause instanceof Problem || cause instanceof ClusterException || cause instanceof KeyException) {
            return Optional.ofNullable(cause.getMessage());
        }
        if (cause instanceof Refusal refusal) {
            return Optional.of(refusal.description());
        }
        if (cause instanceof UnavailableException) {
            return Optional.of("The region is not available: " + cause.getMessage() + ".");
        }
        return cause instanceof KafkaException
                ? Optional.of("Kafka cannot be used: " + rootOf(cause).getMessage())
                : Optional.empty();
    }

    public static Throwable rootOf(Throwable failure) {
        Throwable cause = failure.getCause();
        return cause == null ? failure : rootOf(cause);
    }

    private static String why(IOException cause) {
        if (cause instanceof NoSuchFileException) {
            return "it does not exist";
        }
        if (cause instanceof AccessDeniedException) {
            return "permission is denied";
        }
        if (cause instanceof FileAlreadyExistsException) {
            return "a file of that name is in the way";
        }
        return String.valueOf(cause instanceof FileSystemException failure ? failure.getReason() : cause.getMessage());
    }
}
