package dev.jeton.verifier.internal;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.JWSObject;
import com.nimbusds.jose.JWSVerifier;
import com.nimbusds.jose.crypto.factories.DefaultJWSVerifierFactory;
import com.nimbusds.jose.jwk.AsymmetricJWK;
import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.RSAKey;
import java.security.Provider;
import org.jspecify.annotations.Nullable;

/** Checks signatures under keys that others have chosen, and so only under keys that are strong and cheap enough. */
public final class PublicKeySignatures {
    private static final int LEAST_RSA_BITS = 2048;
    private static final int MOST_RSA_BITS = 8192;
    // The work of a check grows with the exponent.
    private static final int MOST_EXPONENT_BITS = 64;

    private PublicKeySignatures() {}

    /** Whether this RSA or EC key made the signature. A null {@code provider} stands for the JDK's. */
    public static boolean isSignedBy(JWSObject signed, JWK key, @Nullable Provider provider) {
        JWSHeader header = signed.getHeader();
        try {
            if (!isUsable(key)
                    || (key.getAlgorithm() != null && !key.getAlgorithm().equals(header.getAlgorithm()))) {
                return false;
            }
            JWSVerifier verifier =
                    new DefaultJWSVerifierFactory().createJWSVerifier(header, ((AsymmetricJWK) key).toPublicKey());
            verifier.getJCAContext().setProvider(provider);
            return signed.verify(verifier);
        } catch (JOSEException | RuntimeException unusableKey) {
            return false;
        }
    }

    /** Whether it is an RSA or EC key, and strong and cheap enough. */
    public static boolean isUsable(JWK key) {
        if (!(key instanceof RSAKey rsa)) {
            return key instanceof ECKey;
        }
        // By the number itself, since zeros in front of it would make a weak key look long.
        int bits = rsa.getModulus().decodeToBigInteger().bitLength();
        return bits > LEAST_RSA_BITS - Byte.SIZE
                && bits <= MOST_RSA_BITS
                && rsa.getPublicExponent().decodeToBigInteger().bitLength() <= MOST_EXPONENT_BITS;
    }
}
