package dev.jeton.gateway.crypto;

/** What is kept to check a secret against. No implementation shows its value in {@code toString}. */
public sealed interface Credential permits FastHash, SlowHash {
    boolean matches(String presented);

    /** As {@link #parse} reads it. */
    String encoded();

    /**
     * Reads what {@code jeton hash-secret} prints, or a password hash of another system.
     *
     * @throws IllegalArgumentException with a message that does not repeat the text
     */
    static Credential parse(String encoded) {
        return encoded.startsWith(FastHash.PREFIX) ? FastHash.parse(encoded) : HashNotation.parse(encoded);
    }
}
