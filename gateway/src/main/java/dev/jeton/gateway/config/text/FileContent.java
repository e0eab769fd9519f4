package dev.jeton.gateway.config.text;

import java.util.function.Supplier;

/** The outcome of reading a file once. Two are equal if the file had the same text, or failed in the same way. */
public sealed interface FileContent {
    /** Throws the {@link Problem} that reading it met. */
    String text();

    static FileContent of(Supplier<String> read) {
        try {
            return new Read(read.get());
        } catch (Problem problem) {
            return new Unreadable(String.valueOf(problem.getMessage()));
        }
    }

    /** A file's text, which may be a secret. */
    record Read(String text) implements FileContent {
        @Override
        public String toString() {
            return "the text of a file";
        }
    }

    /** Why a file gave no text. */
    record Unreadable(String why) implements FileContent {
        @Override
        public String text() {
            throw new Problem(why);
        }
    }
}
