package dev.jeton.gateway.credential;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.util.Base64;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.bouncycastle.crypto.generators.Argon2BytesGenerator;
import org.bouncycastle.crypto.params.Argon2Parameters;

/** Argon2id in the PHC string format, for secrets that a person chose. Never call it on an event loop. */
public final class SlowHash implements Credential {
    static final String PREFIX = "$argon2id$";

    private static final Pattern FORMAT = Pattern.compile(
            "\\$argon2id\\$v=19\\$m=(\\d{1,7}),t=([1-9]\\d?),p=([1-9]\\d?)\\$([A-Za-z0-9+/]{11,})\\$([A-Za-z0-9+/]{22,})");
    private static final int MAX_MEMORY_KIB = 64 << 10;

    private record Cost(int memoryKib, int iterations, int lanes) {}

    // OWASP's first choice.
    private static final Cost DEFAULT_COST = new Cost(19_456, 2, 1);

    private final Cost cost;
    private final byte[] salt;
    private final byte[] hash;

    private SlowHash(Cost cost, byte[] salt, byte[] hash) {
        this.cost = cost;
        this.salt = salt;
        this.hash = hash;
    }

    public static SlowHash of(String password) {
        byte[] salt = Randomness.bytes(16);
        return new SlowHash(DEFAULT_COST, salt, derive(password, DEFAULT_COST, salt, 32));
    }

    /** Matches nothing, and takes as long as a real one to find that out. */
    static SlowHash decoy() {
        return new SlowHash(DEFAULT_COST, Randomness.bytes(16), Randomness.bytes(32));
    }

    static SlowHash parse(String encoded) {
        Matcher parts = FORMAT.matcher(encoded);
        if (!parts.matches()) {
            throw new IllegalArgumentException("it is not a whole Argon2id hash");
        }
        Cost cost = new Cost(
                Integer.parseInt(parts.group(1)), Integer.parseInt(parts.group(2)), Integer.parseInt(parts.group(3)));
        if (cost.memoryKib() > MAX_MEMORY_KIB) {
            throw new IllegalArgumentException("it needs more than the limit of 64 MiB (m=65536) to check");
        }
        Base64.Decoder base64 = Base64.getDecoder();
        return new SlowHash(cost, base64.decode(parts.group(4)), base64.decode(parts.group(5)));
    }

    @Override
    public boolean matches(String presented) {
        return MessageDigest.isEqual(hash, derive(presented, cost, salt, hash.length));
    }

    @Override
    public String encoded() {
        Base64.Encoder base64 = Base64.getEncoder().withoutPadding();
        return PREFIX + "v=19$m=" + cost.memoryKib() + ",t=" + cost.iterations() + ",p=" + cost.lanes() + "$"
                + base64.encodeToString(salt) + "$" + base64.encodeToString(hash);
    }

    private static byte[] derive(String password, Cost cost, byte[] salt, int length) {
        Argon2BytesGenerator generator = new Argon2BytesGenerator();
        generator.init(new Argon2Parameters.Builder(Argon2Parameters.ARGON2_id)
                .withVersion(Argon2Parameters.ARGON2_VERSION_13)
                .withMemoryAsKB(cost.memoryKib())
                .withIterations(cost.iterations())
                .withParallelism(cost.lanes())
                .withSalt(salt)
                .build());
        byte[] hash = new byte[length];
        generator.generateBytes(password.getBytes(UTF_8), hash);
        return hash;
    }
}
