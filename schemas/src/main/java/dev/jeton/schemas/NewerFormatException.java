package dev.jeton.schemas;

/** A later release wrote this message. Skipping it could lose a revocation, so readers stop. */
public final class NewerFormatException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /** For a message that declares {@code version}. */
    public NewerFormatException(long version) {
        this(version, Format.VERSION);
    }

    NewerFormatException(long version, int newest) {
        super("it has format version " + version + " and this release reads up to " + newest + "; upgrade Jeton");
    }
}
