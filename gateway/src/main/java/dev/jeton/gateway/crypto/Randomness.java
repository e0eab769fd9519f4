package dev.jeton.gateway.crypto;

import java.security.SecureRandom;
import java.util.HexFormat;

/** The source of every secret that the gateway makes. */
public final class Randomness {
    // One for each thread, since the JDK's take a lock.
    private static final ThreadLocal<SecureRandom> RANDOM = ThreadLocal.withInitial(NativeCrypto::newRandom);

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

    public static int below(int bound) {
        return RANDOM.get().nextInt(bound);
    }
}
