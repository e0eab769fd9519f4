package dev.jeton.gateway.token.identity;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWEEncrypter;
import com.nimbusds.jose.JWEHeader;
import com.nimbusds.jose.JWEObject;
import com.nimbusds.jose.Payload;
import com.nimbusds.jose.crypto.ECDHEncrypter;
import com.nimbusds.jose.crypto.RSAEncrypter;
import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.RSAKey;
import dev.jeton.gateway.http.outbound.Fetcher;
import dev.jeton.gateway.http.outbound.ForeignKeys;
import dev.jeton.gateway.realm.Client;
import dev.jeton.gateway.realm.Encryption;
import dev.jeton.http.ErrorCode;
import dev.jeton.http.Json;
import dev.jeton.http.Refusal;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** One of a client's public keys, to which something is encrypted (OpenID Connect Core 10.2). */
public record Recipient(Encryption encryption, JWK key, JWEEncrypter encrypter) {
    /** Empty for no encryption. Find it before anything is spent, since the client's keys may be out of reach. */
    public static CompletableFuture<Optional<Recipient>> of(
            Optional<Encryption> wanted, Client client, Fetcher fetcher) {
        if (wanted.isEmpty()) {
            return completedFuture(Optional.empty());
        }
        return new ForeignKeys(requireNonNull(client.keys()), fetcher).current().thenApply(keys -> {
            JWK key = wanted.get().keyIn(keys).orElseThrow(Recipient::noKey);
            try {
                return Optional.of(new Recipient(
                        wanted.get(),
                        key,
                        key instanceof RSAKey rsa ? new RSAEncrypter(rsa) : new ECDHEncrypter(key.toECKey())));
            } catch (JOSEException unusable) {
                throw noKey();
            }
        });
    }

    public String encryptJwt(String signed) {
        return encrypt(header().contentType("JWT"), new Payload(signed));
    }

    public String encryptJson(Map<String, Object> claims) {
        return encrypt(header(), new Payload(Json.write(claims)));
    }

    private JWEHeader.Builder header() {
        return new JWEHeader.Builder(encryption.algorithm(), encryption.method()).keyID(key.getKeyID());
    }

    private String encrypt(JWEHeader.Builder header, Payload payload) {
        JWEObject encrypted = new JWEObject(header.build(), payload);
        try {
            encrypted.encrypt(encrypter);
        } catch (JOSEException e) {
            throw noKey();
        }
        return encrypted.serialize();
    }

    private static Refusal noKey() {
        return ErrorCode.INVALID_REQUEST.because("no_encryption_key", "The client's keys have none to encrypt to.");
    }
}
