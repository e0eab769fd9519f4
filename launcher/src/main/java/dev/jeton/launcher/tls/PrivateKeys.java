package dev.jeton.launcher.tls;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.jeton.gateway.config.text.Problem;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.Signature;
import java.security.interfaces.ECKey;
import java.security.interfaces.RSAKey;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.Map;
import java.util.Set;
import org.bouncycastle.asn1.ASN1Encodable;
import org.bouncycastle.asn1.DERNull;
import org.bouncycastle.asn1.pkcs.PKCSObjectIdentifiers;
import org.bouncycastle.asn1.pkcs.PrivateKeyInfo;
import org.bouncycastle.asn1.pkcs.RSAPrivateKey;
import org.bouncycastle.asn1.sec.ECPrivateKey;
import org.bouncycastle.asn1.sec.SECObjectIdentifiers;
import org.bouncycastle.asn1.x509.AlgorithmIdentifier;
import org.bouncycastle.asn1.x9.X9ObjectIdentifiers;

/** Reads a TLS server's private key from PKCS #8, PKCS #1 or SEC 1, and tells which public key is its own. */
final class PrivateKeys {
    private static final String USABLE = "use RSA, EC on the named curve P-256, P-384 or P-521, or Ed25519";

    // By their object identifiers, in RFC 8017, RFC 5480 and RFC 8410.
    private static final Map<String, String> ALGORITHMS = Map.of(
            "1.2.840.113549.1.1.1", "RSA",
            "1.2.840.113549.1.1.10", "RSASSA-PSS",
            "1.2.840.10045.2.1", "EC",
            "1.3.101.112", "Ed25519",
            "1.3.101.113", "Ed448");
    private static final Set<ASN1Encodable> CURVES =
            Set.of(SECObjectIdentifiers.secp256r1, SECObjectIdentifiers.secp384r1, SECObjectIdentifiers.secp521r1);

    private PrivateKeys() {}

    static PrivateKey read(PemFile file, PemFile.Block block) {
        if (block.isEncrypted()) {
            throw file.problem("is encrypted, and Jeton has no passphrase; decrypt it with 'openssl pkey'");
        }
        try {
            PrivateKeyInfo info = asPkcs8(file, block);
            AlgorithmIdentifier type = info.getPrivateKeyAlgorithm();
            String algorithm = ALGORITHMS.get(type.getAlgorithm().getId());
            if (algorithm == null) {
                throw file.problem("has a type of key that TLS cannot use; " + USABLE);
            }
            if (algorithm.equals("EC") && (type.getParameters() == null || !CURVES.contains(type.getParameters()))) {
                throw file.problem("has a key on a curve that TLS cannot use; " + USABLE);
            }
            return KeyFactory.getInstance(algorithm).generatePrivate(new PKCS8EncodedKeySpec(info.getEncoded()));
        } catch (Problem named) {
            throw named;
        } catch (IOException | GeneralSecurityException | RuntimeException e) {
            // Bouncy Castle reports a wrong structure with unchecked exceptions of many kinds.
            throw file.problem("is damaged: its " + block.label() + " cannot be decoded");
        }
    }

    private static PrivateKeyInfo asPkcs8(PemFile file, PemFile.Block block) throws IOException {
        return switch (block.label()) {
            case "PRIVATE KEY" -> PrivateKeyInfo.getInstance(file.decode(block));
            case "RSA PRIVATE KEY" ->
                new PrivateKeyInfo(
                        new AlgorithmIdentifier(PKCSObjectIdentifiers.rsaEncryption, DERNull.INSTANCE),
                        RSAPrivateKey.getInstance(file.decode(block)));
            case "EC PRIVATE KEY" -> {
                ECPrivateKey key = ECPrivateKey.getInstance(file.decode(block));
                yield new PrivateKeyInfo(
                        new AlgorithmIdentifier(X9ObjectIdentifiers.id_ecPublicKey, key.getParametersObject()), key);
            }
            default -> throw file.problem("has a type of key that TLS cannot use (" + block.label() + "); " + USABLE);
        };
    }

    static boolean arePair(PrivateKey key, PublicKey candidate) {
        if (key instanceof RSAKey rsa) {
            return candidate instanceof RSAKey other && rsa.getModulus().equals(other.getModulus());
        }
        byte[] message = "Is this your key?".getBytes(UTF_8);
        try {
            Signature signature = Signature.getInstance(key instanceof ECKey ? "SHA256withECDSA" : "EdDSA");
            signature.initSign(key);
            signature.update(message);
            byte[] signed = signature.sign();
            signature.initVerify(candidate);
            signature.update(message);
            return signature.verify(signed);
        } catch (GeneralSecurityException ofAnotherType) {
            return false;
        }
    }
}
