package dev.jeton.gateway.credential;

/** What is kept to check a secret against. No implementation shows its value in {@code toString}. */
public sealed interface Credential permits FastHash, SlowHash {
    boolean matches(String presented);

    /** As {@link #parse} reads it. */
    String encoded();

    /**
     * Reads what {@code jeton hash-secret} prints.
     *
     * @throws IllegalArgumentException with a message that does not repeat the text
     */
    static Credential parse(String encoded) {
        if (encoded.startsWith(FastHash.PREFIX)) {
            return FastHash.parse(encoded);
        }
        if (encoded.startsWith(SlowHash.PREFIX)) {
            return SlowHash.parse(encoded);
        }
        throw new IllegalArgumentException("it starts with neither " + SlowHash.PREFIX + " nor " + FastHash.PREFIX);
    }
}
