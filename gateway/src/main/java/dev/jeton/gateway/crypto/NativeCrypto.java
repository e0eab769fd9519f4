package dev.jeton.gateway.crypto;

import com.amazon.corretto.crypto.provider.AmazonCorrettoCryptoProvider;
import java.security.NoSuchAlgorithmException;
import java.security.Provider;
import java.security.SecureRandom;
import org.jspecify.annotations.Nullable;

/** Amazon Corretto Crypto Provider where its library loads, and the JDK's own providers elsewhere. */
public final class NativeCrypto {
    private static final @Nullable Provider PROVIDER = load();

    private NativeCrypto() {}

    /** Null stands for the JDK's, as it does in Nimbus. */
    public static @Nullable Provider provider() {
        return PROVIDER;
    }

    static SecureRandom newRandom() {
        try {
            return PROVIDER == null ? SecureRandom.getInstance("DRBG") : SecureRandom.getInstance("DEFAULT", PROVIDER);
        } catch (NoSuchAlgorithmException e) {
            return new SecureRandom();
        }
    }

    private static @Nullable Provider load() {
        if (!Boolean.parseBoolean(System.getProperty("jeton.nativeCrypto", "true"))) {
            return null;
        }
        try {
            AmazonCorrettoCryptoProvider provider = AmazonCorrettoCryptoProvider.INSTANCE;
            return provider.getLoadingError() == null ? provider : null;
        } catch (LinkageError wrongPlatform) {
            return null;
        }
    }
}
