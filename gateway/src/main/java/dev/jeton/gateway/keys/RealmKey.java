package dev.jeton.gateway.keys;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.Objects.requireNonNull;

import com.nimbusds.jose.CompressionAlgorithm;
import com.nimbusds.jose.EncryptionMethod;
import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JOSEObjectType;
import com.nimbusds.jose.JWEAlgorithm;
import com.nimbusds.jose.JWEHeader;
import com.nimbusds.jose.JWEObject;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.JWSObject;
import com.nimbusds.jose.Payload;
import com.nimbusds.jose.crypto.DirectDecrypter;
import com.nimbusds.jose.crypto.DirectEncrypter;
import com.nimbusds.jose.jwk.JWK;
import dev.jeton.schemas.internal.KeyPurpose;
import dev.jeton.schemas.internal.StoredKey;
import java.text.ParseException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One key, ready for use. It works with its own algorithm alone, whatever a token's header says. Thread-safe. */
public final class RealmKey {
    public static final EncryptionMethod ENCRYPTION = EncryptionMethod.A128CBC_HS256;

    private final StoredKey stored;
    private final JWK jwk;
    private final KeySpec spec;
    private final @Nullable Signatures signatures;

    RealmKey(StoredKey stored) throws ParseException, JOSEException {
        this.stored = stored;
        this.jwk = JWK.parse(stored.getJwk());
        this.spec = new KeySpec(
                stored.getRealm(), stored.getPurpose(), jwk.getAlgorithm().getName());
        this.signatures = stored.getPurpose() == KeyPurpose.ENCRYPTION ? null : Signatures.of(jwk);
    }

    public String id() {
        return jwk.getKeyID();
    }

    public KeySpec spec() {
        return spec;
    }

    static RealmKey of(StoredKey.Builder stored) {
        try {
            return new RealmKey(stored.build());
        } catch (ParseException | JOSEException | IllegalArgumentException e) {
            throw new KeyException("The key cannot be used: " + e.getMessage() + ".");
        }
    }

    StoredKey stored() {
        return stored;
    }

    /** What may be published: nothing, for a symmetric key. */
    Optional<JWK> publicJwk() {
        return Optional.ofNullable(jwk.toPublicJWK());
    }

    /** Whether what it signs, it also verifies. */
    boolean worksWithItself() {
        try {
            return signatures == null || verifies(JWSObject.parse(sign(JOSEObjectType.JOSE, new Payload("probe"))));
        } catch (ParseException | IllegalStateException e) {
            return false;
        }
    }

    public String sign(JOSEObjectType type, Payload payload) {
        JWSHeader header = new JWSHeader.Builder(JWSAlgorithm.parse(spec.algorithm()))
                .type(type)
                .keyID(id())
                .build();
        JWSObject signed = new JWSObject(header, payload);
        try {
            signed.sign(requireNonNull(signatures).signer());
        } catch (JOSEException e) {
            throw new IllegalStateException("cannot sign with key " + id(), e);
        }
        return signed.serialize();
    }

    public boolean verifies(JWSObject signed) {
        try {
            return signatures != null
                    && signed.getHeader().getAlgorithm().getName().equals(spec.algorithm())
                    && signed.verify(signatures.verifier());
        } catch (JOSEException e) {
            return false;
        }
    }

    public String encrypt(String signed, boolean compress) {
        JWEHeader header = new JWEHeader.Builder(JWEAlgorithm.DIR, ENCRYPTION)
                .type(JOSEObjectType.JWT)
                .contentType("JWT")
                .keyID(id())
                .compressionAlgorithm(compress ? CompressionAlgorithm.DEF : null)
                .build();
        JWEObject encrypted = new JWEObject(header, new Payload(signed));
        try {
            encrypted.encrypt(new DirectEncrypter(jwk.toOctetSequenceKey()));
        } catch (JOSEException e) {
            throw new IllegalStateException("cannot encrypt with key " + id(), e);
        }
        return encrypted.serialize();
    }

    /** The plaintext, if it is authentic. It is left compressed, since Nimbus would inflate it without a limit. */
    public Optional<byte[]> decrypt(JWEObject encrypted) {
        JWEHeader header = encrypted.getHeader();
        if (spec.purpose() != KeyPurpose.ENCRYPTION
                || !JWEAlgorithm.DIR.equals(header.getAlgorithm())
                || !ENCRYPTION.equals(header.getEncryptionMethod())) {
            return Optional.empty();
        }
        try {
            return Optional.of(new DirectDecrypter(jwk.toOctetSequenceKey())
                    .decrypt(
                            new JWEHeader.Builder(header)
                                    .compressionAlgorithm(null)
                                    .build(),
                            encrypted.getEncryptedKey(),
                            encrypted.getIV(),
                            encrypted.getCipherText(),
                            encrypted.getAuthTag(),
                            header.toBase64URL().toString().getBytes(US_ASCII)));
        } catch (JOSEException e) {
            return Optional.empty();
        }
    }
}
