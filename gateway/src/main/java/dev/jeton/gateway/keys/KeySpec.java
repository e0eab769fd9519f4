package dev.jeton.gateway.keys;

import com.nimbusds.jose.Algorithm;
import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWEAlgorithm;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.jwk.Curve;
import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.KeyUse;
import com.nimbusds.jose.jwk.gen.ECKeyGenerator;
import com.nimbusds.jose.jwk.gen.JWKGenerator;
import com.nimbusds.jose.jwk.gen.OctetSequenceKeyGenerator;
import com.nimbusds.jose.jwk.gen.RSAKeyGenerator;
import dev.jeton.gateway.credential.NativeCrypto;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.schemas.internal.KeyPurpose;
import java.util.List;

/** What a key is for. A realm has one key in use for each. */
public record KeySpec(String realm, KeyPurpose purpose, String algorithm) {
    public static KeySpec access(Realm realm) {
        return new KeySpec(
                realm.name(), KeyPurpose.ACCESS_SIGNING, realm.jwt().algorithm().getName());
    }

    public static KeySpec refresh(Realm realm) {
        return new KeySpec(realm.name(), KeyPurpose.REFRESH_SIGNING, JWSAlgorithm.HS256.getName());
    }

    public static KeySpec identity(Realm realm) {
        return new KeySpec(
                realm.name(),
                KeyPurpose.ID_SIGNING,
                realm.signIn().idTokenAlgorithm().getName());
    }

    public static KeySpec encryption(Realm realm) {
        return new KeySpec(realm.name(), KeyPurpose.ENCRYPTION, JWEAlgorithm.DIR.getName());
    }

    /** All of them whatever the realm's storage, so that a switch finds its keys made and published. */
    static List<KeySpec> neededBy(Realm realm) {
        return List.of(access(realm), refresh(realm), encryption(realm), identity(realm));
    }

    JWK generate(String kid) {
        try {
            return generator()
                    .keyID(kid)
                    .algorithm(new Algorithm(algorithm))
                    .keyUse(purpose == KeyPurpose.ENCRYPTION ? KeyUse.ENCRYPTION : KeyUse.SIGNATURE)
                    .generate();
        } catch (JOSEException e) {
            throw new IllegalStateException("cannot make a key for " + algorithm, e);
        }
    }

    private JWKGenerator<? extends JWK> generator() {
        JWSAlgorithm signing = JWSAlgorithm.parse(algorithm);
        if (JWSAlgorithm.Family.RSA.contains(signing)) {
            return new RSAKeyGenerator(2048).provider(NativeCrypto.provider());
        }
        if (JWSAlgorithm.Family.EC.contains(signing)) {
            return new ECKeyGenerator(Curve.forJWSAlgorithm(signing).iterator().next());
        }
        return new OctetSequenceKeyGenerator(
                purpose == KeyPurpose.ENCRYPTION
                        ? RealmKey.ENCRYPTION.cekBitLength()
                        : Integer.parseInt(algorithm.substring(2)));
    }
}
