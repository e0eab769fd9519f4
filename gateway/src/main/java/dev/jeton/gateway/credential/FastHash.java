package dev.jeton.gateway.credential;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.jeton.state.id.Base64Url;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;

/** SHA-256: enough for a random secret, which cannot be guessed however fast the hash is. */
public final class FastHash implements Credential {
    static final String PREFIX = "sha256:";
    private static final int BYTES = 32;
    private static final ThreadLocal<MessageDigest> SHA_256 = ThreadLocal.withInitial(FastHash::newDigest);

    /** The length of 128 random bits in base64. Anything shorter may have been chosen by a person. */
    private static final int GENERATED_LENGTH = 22;

    private final byte[] digest;
    private final boolean ofShortSecret;

    private FastHash(byte[] digest, boolean ofShortSecret) {
        this.digest = digest;
        this.ofShortSecret = ofShortSecret;
    }

    public static FastHash of(String secret) {
        return new FastHash(sha256(secret), isShort(secret));
    }

    static boolean isShort(String secret) {
        return secret.length() < GENERATED_LENGTH;
    }

    /** Whether the secret is known to be short enough to be guessed. A hash that was read from its text does not say. */
    boolean isOfShortSecret() {
        return ofShortSecret;
    }

    static FastHash parse(String encoded) {
        return Base64Url.decode(encoded.substring(PREFIX.length()))
                .filter(digest -> digest.size() == BYTES)
                .map(digest -> new FastHash(digest.toByteArray(), false))
                .orElseThrow(() -> new IllegalArgumentException("it is not a whole SHA-256 hash in base64url"));
    }

    public static byte[] sha256(String text) {
        return SHA_256.get().digest(text.getBytes(UTF_8));
    }

    private static MessageDigest newDigest() {
        try {
            return MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every JDK has SHA-256", e);
        }
    }

    @Override
    public boolean matches(String presented) {
        return MessageDigest.isEqual(digest, sha256(presented));
    }

    @Override
    public String encoded() {
        return PREFIX + Base64Url.encode(digest);
    }
}
