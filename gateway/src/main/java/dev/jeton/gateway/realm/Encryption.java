package dev.jeton.gateway.realm;

import com.nimbusds.jose.EncryptionMethod;
import com.nimbusds.jose.JWEAlgorithm;
import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.KeyType;
import com.nimbusds.jose.jwk.KeyUse;
import dev.jeton.verifier.internal.PublicKeySignatures;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** How something is encrypted to one of a client's public keys. */
public record Encryption(JWEAlgorithm algorithm, EncryptionMethod method) {
    /** Without RSA1_5, which RFC 8725 3.2 advises against. */
    public static final List<JWEAlgorithm> ALGORITHMS = List.of(
            JWEAlgorithm.RSA_OAEP_256,
            JWEAlgorithm.parse("RSA-OAEP"),
            JWEAlgorithm.ECDH_ES,
            JWEAlgorithm.ECDH_ES_A128KW,
            JWEAlgorithm.ECDH_ES_A256KW);

    /** The first is OpenID Connect's default. */
    public static final List<EncryptionMethod> METHODS = List.of(
            EncryptionMethod.A128CBC_HS256,
            EncryptionMethod.A256CBC_HS512,
            EncryptionMethod.A128GCM,
            EncryptionMethod.A256GCM);

    /** The key to encrypt to. One that is marked for encryption comes before one that is not marked. */
    public Optional<JWK> keyIn(JWKSet keys) {
        return keys.getKeys().stream()
                .filter(key ->
                        key.getKeyType().equals(KeyType.forAlgorithm(algorithm)) && PublicKeySignatures.isUsable(key))
                .filter(key -> key.getAlgorithm() == null || key.getAlgorithm().equals(algorithm))
                .filter(key -> key.getKeyUse() == null || key.getKeyUse().equals(KeyUse.ENCRYPTION))
                .min(Comparator.comparing(key -> key.getKeyUse() == null));
    }
}
