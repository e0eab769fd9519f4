package dev.jeton.gateway.keys;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSSigner;
import com.nimbusds.jose.JWSVerifier;
import com.nimbusds.jose.crypto.ECDSASigner;
import com.nimbusds.jose.crypto.ECDSAVerifier;
import com.nimbusds.jose.crypto.MACSigner;
import com.nimbusds.jose.crypto.MACVerifier;
import com.nimbusds.jose.crypto.RSASSASigner;
import com.nimbusds.jose.crypto.RSASSAVerifier;
import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.RSAKey;
import dev.jeton.gateway.crypto.NativeCrypto;
import java.security.GeneralSecurityException;
import java.security.Key;
import java.security.KeyFactory;
import java.security.PrivateKey;
import java.security.Provider;
import java.security.interfaces.ECPublicKey;
import java.security.interfaces.RSAPublicKey;

/** A key's signer and verifier, on the native provider where there is one. Both are thread-safe. */
record Signatures(JWSSigner signer, JWSVerifier verifier) {
    static Signatures of(JWK jwk) throws JOSEException {
        if (jwk instanceof RSAKey rsa) {
            return onNative(
                    new RSASSASigner((PrivateKey) toNative(rsa.toPrivateKey())),
                    new RSASSAVerifier((RSAPublicKey) toNative(rsa.toPublicKey())));
        }
        if (jwk instanceof ECKey ec) {
            return onNative(
                    new ECDSASigner((PrivateKey) toNative(ec.toPrivateKey()), ec.getCurve()),
                    new ECDSAVerifier((ECPublicKey) toNative(ec.toPublicKey())));
        }
        // For an HMAC of a few hundred bytes, the call into native code costs more than it saves.
        return new Signatures(new MACSigner(jwk.toOctetSequenceKey()), new MACVerifier(jwk.toOctetSequenceKey()));
    }

    private static Signatures onNative(JWSSigner signer, JWSVerifier verifier) {
        signer.getJCAContext().setProvider(NativeCrypto.provider());
        verifier.getJCAContext().setProvider(NativeCrypto.provider());
        return new Signatures(signer, verifier);
    }

    // Converts the key to the provider's form once, or the provider would do so for every signature.
    private static Key toNative(Key key) throws JOSEException {
        Provider provider = NativeCrypto.provider();
        try {
            return provider == null
                    ? key
                    : KeyFactory.getInstance(key.getAlgorithm(), provider).translateKey(key);
        } catch (GeneralSecurityException e) {
            throw new JOSEException("the native provider refuses the key", e);
        }
    }
}
