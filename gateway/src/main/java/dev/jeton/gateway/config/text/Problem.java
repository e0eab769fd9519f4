package dev.jeton.gateway.config.text;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** Something that the user can mend. The message is one sentence that names the cause. */
public final class Problem extends RuntimeException {
    /** How the operating system says that a disk is full. */
    public static final String NO_SPACE = "No space left on device";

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
                        + (why.contains(NO_SPACE) ? "the disk is full; free some space, and try again" : why)
                        + ".",
                cause);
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
