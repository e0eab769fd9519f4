package dev.jeton.gateway.crypto;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.jeton.state.id.Base64Url;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import org.jspecify.annotations.Nullable;

/** SHA-256: enough for a random secret, which cannot be guessed however fast the hash is. */
public final class FastHash implements Credential {
    static final String PREFIX = "sha256:";
    private static final int BYTES = 32;
    private static final ThreadLocal<MessageDigest> SHA_256 = ThreadLocal.withInitial(FastHash::newDigest);

    /** The length of 128 random bits in base64. Anything shorter may have been chosen by a person. */
    private static final int GENERATED_LENGTH = 22;

    private final byte[] digest;
    private final byte @Nullable [] withoutLineEnd;
    private final boolean ofLongSecret;

    private FastHash(byte[] digest, byte @Nullable [] withoutLineEnd, boolean ofLongSecret) {
        this.digest = digest;
        this.withoutLineEnd = withoutLineEnd;
        this.ofLongSecret = ofLongSecret;
    }

    public static FastHash of(String secret) {
        return new FastHash(sha256(secret), null, !isShort(secret));
    }

    /**
     * For a secret that was given with a line end, as a Kubernetes Secret made with {@code echo} is. A person types it
     * without, and a client that reads the same Secret sends it with. It is {@link #encoded} as it was given.
     */
    public static FastHash withOrWithout(String secret, String lineEnd) {
        return new FastHash(sha256(secret + lineEnd), sha256(secret), !isShort(secret));
    }

    public static boolean isShort(String secret) {
        return secret.length() < GENERATED_LENGTH;
    }

    /** Whether the secret is known to be too long to be guessed. A hash that was read from its text does not say. */
    public boolean isOfLongSecret() {
        return ofLongSecret;
    }

    public boolean isSameAs(FastHash other) {
        return MessageDigest.isEqual(digest, other.digest) || MessageDigest.isEqual(withoutLineEnd, other.digest);
    }

    static FastHash parse(String encoded) {
        return Base64Url.decode(encoded.substring(PREFIX.length()))
                .filter(digest -> digest.size() == BYTES)
                .map(digest -> new FastHash(digest.toByteArray(), null, false))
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
        byte[] hash = sha256(presented);
        return MessageDigest.isEqual(digest, hash) || MessageDigest.isEqual(withoutLineEnd, hash);
    }

    @Override
    public String encoded() {
        return PREFIX + Base64Url.encode(digest);
    }
}
