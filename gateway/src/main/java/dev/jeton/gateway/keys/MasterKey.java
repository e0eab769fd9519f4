package dev.jeton.gateway.keys;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import dev.jeton.gateway.crypto.Randomness;
import dev.jeton.schemas.Format;
import dev.jeton.schemas.internal.KeyMaterial;
import dev.jeton.schemas.internal.WrappedKey;
import java.security.GeneralSecurityException;
import java.security.ProviderException;
import java.util.Base64;
import java.util.HexFormat;
import java.util.Optional;
import javax.crypto.Cipher;
import javax.crypto.spec.GCMParameterSpec;
import javax.crypto.spec.SecretKeySpec;
import org.bouncycastle.crypto.digests.SHA256Digest;
import org.bouncycastle.crypto.generators.HKDFBytesGenerator;
import org.bouncycastle.crypto.params.HKDFParameters;

/** The one secret that is not in Kafka. Each use has its own key, derived with HKDF. */
public final class MasterKey {
    /** The purpose of the key from which nodes make their certificate. */
    public static final String NODE_TLS = "node-tls";

    private static final int BYTES = 32;
    private static final int NONCE_BYTES = 12;
    private static final int TAG_BITS = 128;

    private final byte[] secret;
    private final String id;

    private MasterKey(byte[] secret) {
        this.secret = secret;
        this.id = HexFormat.of().formatHex(derive("fingerprint"), 0, 8);
    }

    public static String generateBase64() {
        return Base64.getEncoder().encodeToString(Randomness.bytes(BYTES));
    }

    /** Reads either alphabet of base64, if it holds exactly 32 bytes. */
    public static Optional<MasterKey> parse(String base64) {
        try {
            byte[] secret =
                    Base64.getDecoder().decode(base64.strip().replace('-', '+').replace('_', '/'));
            return secret.length == BYTES ? Optional.of(new MasterKey(secret)) : Optional.empty();
        } catch (IllegalArgumentException notBase64) {
            return Optional.empty();
        }
    }

    /** A fingerprint that is safe to show. */
    public String id() {
        return id;
    }

    public byte[] derive(String purpose) {
        HKDFBytesGenerator hkdf = new HKDFBytesGenerator(new SHA256Digest());
        hkdf.init(new HKDFParameters(secret, null, ("jeton/v1/" + purpose).getBytes(UTF_8)));
        byte[] key = new byte[BYTES];
        hkdf.generateBytes(key, 0, BYTES);
        return key;
    }

    /** Binds the material to {@code name}, so that one record cannot be passed off as another. */
    WrappedKey wrap(String name, KeyMaterial material) {
        byte[] nonce = Randomness.bytes(NONCE_BYTES);
        try {
            return WrappedKey.newBuilder()
                    .setVersion(Format.VERSION)
                    .setMasterKeyId(id)
                    .setNonce(ByteString.copyFrom(nonce))
                    .setCiphertext(ByteString.copyFrom(
                            cipher(Cipher.ENCRYPT_MODE, name, nonce).doFinal(material.toByteArray())))
                    .build();
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("every JDK has AES-GCM", e);
        }
    }

    /** Empty if the record is damaged, or was wrapped by another key or under another name. */
    Optional<KeyMaterial> unwrap(String name, WrappedKey wrapped) {
        try {
            Cipher cipher = cipher(Cipher.DECRYPT_MODE, name, wrapped.getNonce().toByteArray());
            return Optional.of(
                    KeyMaterial.parseFrom(cipher.doFinal(wrapped.getCiphertext().toByteArray())));
        } catch (GeneralSecurityException | ProviderException | InvalidProtocolBufferException e) {
            return Optional.empty();
        }
    }

    private Cipher cipher(int mode, String name, byte[] nonce) throws GeneralSecurityException {
        Cipher cipher = Cipher.getInstance("AES/GCM/NoPadding");
        cipher.init(mode, new SecretKeySpec(derive("wrap"), "AES"), new GCMParameterSpec(TAG_BITS, nonce));
        cipher.updateAAD(name.getBytes(UTF_8));
        return cipher;
    }
}
