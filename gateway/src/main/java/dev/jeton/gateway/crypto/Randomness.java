package dev.jeton.gateway.crypto;

import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.regex.Pattern;

/** The source of every secret that the gateway makes. */
public final class Randomness {
    // One for each thread, since the JDK's take a lock.
    private static final ThreadLocal<SecureRandom> RANDOM = ThreadLocal.withInitial(NativeCrypto::newRandom);

    private static final Pattern SECRET = Pattern.compile("[0-9a-f]{64}");

    private Randomness() {}

    public static byte[] bytes(int count) {
        byte[] bytes = new byte[count];
        RANDOM.get().nextBytes(bytes);
        return bytes;
    }

    /** 256 bits, in characters that need no escaping in a URL, a form or YAML. */
    public static String secret() {
        return HexFormat.of().formatHex(bytes(32));
    }

    /** Whether a part of this text has the form of a {@link #secret}. */
    public static boolean holdsSecret(String text) {
        return SECRET.matcher(text).find();
    }

    public static int below(int bound) {
        return RANDOM.get().nextInt(bound);
    }
}
