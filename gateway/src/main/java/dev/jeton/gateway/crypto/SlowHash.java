package dev.jeton.gateway.crypto;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.util.concurrent.Semaphore;

/**
 * A salted hash that is slow on purpose, for secrets that a person chose. Jeton makes Argon2id, and also checks the
 * Argon2i, bcrypt, PBKDF2 and scrypt hashes of other systems. Never call it on an event loop.
 */
public final class SlowHash implements Credential {
    // OWASP's first choice.
    private static final Kdf DEFAULT = new Kdf.Argon2(Kdf.Argon2.Variant.ARGON2ID, 19, 19_456, 2, 1);

    // Room for four checks of Jeton's own hashes at a time, or for one of the largest. Four of those would fill the
    // heap.
    private static final Semaphore MEMORY_KIB = new Semaphore(80 << 10, true);

    private final Kdf kdf;
    private final byte[] salt;
    private final byte[] hash;

    SlowHash(Kdf kdf, byte[] salt, byte[] hash) {
        this.kdf = kdf;
        this.salt = salt;
        this.hash = hash;
    }

    public static SlowHash of(String password) {
        byte[] salt = Randomness.bytes(16);
        return new SlowHash(DEFAULT, salt, derive(DEFAULT, password, salt, 32));
    }

    /** Matches nothing, and takes as long as a hash from {@link #of} to find that out. */
    public static SlowHash decoy() {
        return new SlowHash(DEFAULT, Randomness.bytes(16), Randomness.bytes(32));
    }

    /** Matches nothing, and takes as long as this hash to find that out. Making one costs no hashing. */
    public SlowHash decoyLike() {
        return new SlowHash(kdf, Randomness.bytes(salt.length), Randomness.bytes(hash.length));
    }

    @Override
    public boolean matches(String presented) {
        boolean equal = MessageDigest.isEqual(hash, derive(kdf, presented, salt, hash.length));
        // To bcrypt "a\0a" is the same as "a", and to the HMAC in the other two so is "a\0".
        return equal && (kdf instanceof Kdf.Argon2 || presented.indexOf('\0') < 0);
    }

    @Override
    public String encoded() {
        return kdf.encode(salt, hash);
    }

    private static byte[] derive(Kdf kdf, String password, byte[] salt, int length) {
        MEMORY_KIB.acquireUninterruptibly(kdf.memoryKib());
        try {
            return kdf.derive(password.getBytes(UTF_8), salt, length);
        } finally {
            MEMORY_KIB.release(kdf.memoryKib());
        }
    }
}
