package dev.jeton.gateway.crypto;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.Locale;
import java.util.function.Supplier;
import org.bouncycastle.crypto.Digest;
import org.bouncycastle.crypto.digests.SHA1Digest;
import org.bouncycastle.crypto.digests.SHA256Digest;
import org.bouncycastle.crypto.digests.SHA512Digest;
import org.bouncycastle.crypto.generators.Argon2BytesGenerator;
import org.bouncycastle.crypto.generators.BCrypt;
import org.bouncycastle.crypto.generators.PKCS5S2ParametersGenerator;
import org.bouncycastle.crypto.generators.SCrypt;
import org.bouncycastle.crypto.params.Argon2Parameters;
import org.bouncycastle.crypto.params.KeyParameter;

/**
 * A password-based key derivation function of Bouncy Castle's, with its cost. Each constructor throws {@link
 * IllegalArgumentException} for a cost with which one check could take the heap, or hold a thread for long.
 */
sealed interface Kdf {
    int MAX_MEMORY_KIB = 64 << 10;

    byte[] derive(byte[] password, byte[] salt, int length);

    /** The hash as one text, the same whichever notation it was read from. */
    String encode(byte[] salt, byte[] hash);

    /** What one derivation allocates. */
    default int memoryKib() {
        return 0;
    }

    /** RFC 9106. The version is 19, or 16 for hashes from before 2016. */
    record Argon2(Variant variant, int version, int memoryKib, int iterations, int lanes) implements Kdf {
        enum Variant {
            ARGON2I,
            ARGON2ID
        }

        public Argon2 {
            require(version == 16 || version == 19, "Argon2's version must be 16 or 19");
            require(memoryKib <= MAX_MEMORY_KIB, "it needs more than the limit of 64 MiB (m=65536) to check");
            requireRange("Argon2's m", memoryKib, 1, MAX_MEMORY_KIB);
            requireRange("Argon2's t", iterations, 1, 99);
            requireRange("Argon2's p", lanes, 1, 99);
        }

        @Override
        public byte[] derive(byte[] password, byte[] salt, int length) {
            Argon2BytesGenerator generator = new Argon2BytesGenerator();
            generator.init(new Argon2Parameters.Builder(
                            variant == Variant.ARGON2ID ? Argon2Parameters.ARGON2_id : Argon2Parameters.ARGON2_i)
                    .withVersion(version)
                    .withMemoryAsKB(memoryKib)
                    .withIterations(iterations)
                    .withParallelism(lanes)
                    .withSalt(salt)
                    .build());
            byte[] hash = new byte[length];
            generator.generateBytes(password, hash);
            return hash;
        }

        @Override
        public String encode(byte[] salt, byte[] hash) {
            return "$" + variant.name().toLowerCase(Locale.ROOT) + "$v=" + version + "$m=" + memoryKib + ",t="
                    + iterations + ",p=" + lanes + phcTail(salt, hash);
        }
    }

    /**
     * bcrypt, which reads only the first 72 bytes of a password. A longer one is cut, as it was when the hash was made.
     *
     * @param prehashed whether it is given the password's SHA-256 in hex, as Django does to escape that limit
     */
    record Bcrypt(int cost, boolean prehashed) implements Kdf {
        private static final int MAX_KEY_BYTES = 72;
        private static final String ALPHABET = "./ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789";
        private static final String BASE64 = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

        public Bcrypt {
            requireRange("bcrypt's cost", cost, 4, 16);
        }

        /** Decodes bcrypt's own base64. */
        static byte[] decode(String text) {
            return Base64.getDecoder().decode(translate(text, ALPHABET, BASE64));
        }

        @Override
        public byte[] derive(byte[] password, byte[] salt, int length) {
            byte[] key = prehashed ? hexSha256(password) : password;
            byte[] cut = Arrays.copyOf(key, Math.min(key.length, MAX_KEY_BYTES));
            return Arrays.copyOf(BCrypt.generate(cut, salt, cost, /* addTerminator= */ true), length);
        }

        @Override
        public String encode(byte[] salt, byte[] hash) {
            return (prehashed ? "bcrypt_sha256$" : "") + "$2b$" + (cost < 10 ? "0" : "") + cost + "$"
                    + translate(base64(salt) + base64(hash), BASE64, ALPHABET);
        }

        private static byte[] hexSha256(byte[] password) {
            Digest digest = new SHA256Digest();
            byte[] hash = new byte[digest.getDigestSize()];
            digest.update(password, 0, password.length);
            digest.doFinal(hash, 0);
            return HexFormat.of().formatHex(hash).getBytes(US_ASCII);
        }

        private static String translate(String text, String from, String to) {
            StringBuilder translated = new StringBuilder();
            text.chars().forEach(digit -> translated.append(to.charAt(from.indexOf(digit))));
            return translated.toString();
        }
    }

    /** RFC 8018 5.2. */
    record Pbkdf2(Hmac hmac, int iterations) implements Kdf {
        @SuppressWarnings("ImmutableEnumChecker") // A constructor reference has no state.
        enum Hmac {
            SHA1(SHA1Digest::new),
            SHA256(SHA256Digest::new),
            SHA512(SHA512Digest::new);

            private final Supplier<Digest> digest;

            Hmac(Supplier<Digest> digest) {
                this.digest = digest;
            }
        }

        public Pbkdf2 {
            requireRange("PBKDF2's iterations", iterations, 1, 5_000_000);
        }

        @Override
        public byte[] derive(byte[] password, byte[] salt, int length) {
            PKCS5S2ParametersGenerator generator = new PKCS5S2ParametersGenerator(hmac.digest.get());
            generator.init(password, salt, iterations);
            return ((KeyParameter) generator.generateDerivedParameters(length * Byte.SIZE)).getKey();
        }

        @Override
        public String encode(byte[] salt, byte[] hash) {
            return "$pbkdf2-" + hmac.name().toLowerCase(Locale.ROOT) + "$i=" + iterations + phcTail(salt, hash);
        }
    }

    /** RFC 7914, whose N is 2 to the power of {@code logN}. */
    record Scrypt(int logN, int blockSize, int parallelism) implements Kdf {
        public Scrypt {
            requireRange("scrypt's r", blockSize, 1, 64);
            requireRange("scrypt's p", parallelism, 1, 16);
            // RFC 7914 2.
            requireRange("scrypt's ln", logN, 1, Math.min(30, 16 * blockSize - 1));
            require(
                    ((long) blockSize << logN) / 8 <= MAX_MEMORY_KIB,
                    "it needs more than the limit of 64 MiB (ln=16 with r=8) to check");
        }

        @Override
        public int memoryKib() {
            return (blockSize << logN) / 8;
        }

        @Override
        public byte[] derive(byte[] password, byte[] salt, int length) {
            return SCrypt.generate(password, salt, 1 << logN, blockSize, parallelism, length);
        }

        @Override
        public String encode(byte[] salt, byte[] hash) {
            return "$scrypt$ln=" + logN + ",r=" + blockSize + ",p=" + parallelism + phcTail(salt, hash);
        }
    }

    private static String phcTail(byte[] salt, byte[] hash) {
        return "$" + base64(salt) + "$" + base64(hash);
    }

    private static String base64(byte[] bytes) {
        return Base64.getEncoder().withoutPadding().encodeToString(bytes);
    }

    private static void requireRange(String name, int value, int least, int most) {
        require(value >= least && value <= most, name + " must be between " + least + " and the limit of " + most);
    }

    private static void require(boolean holds, String otherwise) {
        if (!holds) {
            throw new IllegalArgumentException(otherwise);
        }
    }
}
