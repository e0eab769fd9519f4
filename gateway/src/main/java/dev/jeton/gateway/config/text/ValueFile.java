package dev.jeton.gateway.config.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;

/** A file that holds one value, such as a secret that Kubernetes or Docker has mounted. */
public final class ValueFile {
    private static final int MAX_BYTES = 1 << 20;

    private ValueFile() {}

    /**
     * The file's text, less one line end at its end.
     *
     * @throws Problem that names the path, and never quotes the content
     */
    public static String read(Path file) {
        requireSmallAndRegular(file);
        String text = TextFile.read(file);
        if (text.isBlank()) {
            throw new Problem(file + " is empty.");
        }
        return withoutLineEnd(text);
    }

    /** The same for a file that is no text, such as a picture. Each character of the result is one byte. */
    public static String readBytes(Path file) {
        requireSmallAndRegular(file);
        try {
            return Files.readString(file, ISO_8859_1);
        } catch (IOException e) {
            throw Problem.with("read", file, e);
        }
    }

    private static void requireSmallAndRegular(Path file) {
        BasicFileAttributes attributes = attributesOf(file);
        // Opening a pipe waits for a writer, and it could not be read a second time.
        if (!attributes.isRegularFile()) {
            throw new Problem("Cannot read " + file + ": it is "
                    + (attributes.isDirectory() ? "a folder" : "a pipe or a device") + ", not a regular file.");
        }
        if (attributes.size() > MAX_BYTES) {
            throw new Problem(file + " exceeds the limit of 1 MiB for one value.");
        }
    }

    /** Drops the one line end that {@code echo} and editors add. */
    public static String withoutLineEnd(String text) {
        int length = text.endsWith("\r\n") ? 2 : text.endsWith("\n") || text.endsWith("\r") ? 1 : 0;
        return text.substring(0, text.length() - length);
    }

    private static BasicFileAttributes attributesOf(Path file) {
        try {
            return Files.readAttributes(file, BasicFileAttributes.class);
        } catch (IOException e) {
            throw Problem.with("read", file, e);
        }
    }
}
