package dev.jeton.gateway.token.format;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWEAlgorithm;
import com.nimbusds.jose.JWEHeader;
import com.nimbusds.jose.JWEObject;
import com.nimbusds.jose.Payload;
import com.nimbusds.jose.crypto.DirectDecrypter;
import com.nimbusds.jose.crypto.DirectEncrypter;
import dev.jeton.gateway.keys.RealmKey;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.http.Limits;
import dev.jeton.schemas.Format;
import dev.jeton.schemas.NewerFormatException;
import dev.jeton.schemas.internal.Sealed;
import dev.jeton.state.query.UnavailableException;
import dev.jeton.state.store.Retention;
import java.text.ParseException;
import java.util.Optional;

/** Encrypts state for someone else to hold. Each realm and purpose has its own key, so nothing passes as another. */
public final class Sealer {
    /** What a sealed text is for. The names are part of the keys. */
    public enum Purpose {
        FLOW,
        PUSHED_REQUEST,
        CODE,
        DEVICE_CODE,
        USER_CODE,
        PROFILE,
        REGION_CALL,
        REGION_REPLY,
        ID_TOKEN,
        TERMS,
        BACKCHANNEL_REQUEST,
        AUTH_REQ_ID,
        MACAROON,
        PUSH_TARGET
    }

    private static final JWEHeader HEADER = new JWEHeader(JWEAlgorithm.DIR, RealmKey.ENCRYPTION);
    private static final String HEADER_PART = HEADER.toBase64URL() + "..";

    private final References references;

    public Sealer(References references) {
        this.references = references;
    }

    /** A JWE, without the header that is the same for all. */
    public String seal(Purpose purpose, Realm realm, Sealed.Builder content, long expiresAtMs) {
        byte[] bytes = content.setVersion(Format.VERSION)
                .setExpiresAtMs(expiresAtMs)
                .build()
                .toByteArray();
        JWEObject sealed = new JWEObject(HEADER, new Payload(bytes));
        try {
            sealed.encrypt(new DirectEncrypter(keyFor(purpose, realm)));
        } catch (JOSEException e) {
            throw new IllegalStateException("every JDK has AES and HMAC", e);
        }
        return sealed.serialize().substring(HEADER_PART.length());
    }

    /** Seals a value for a field of a stored token or grant. It needs no expiry, since it is deleted with them. */
    public ByteString sealForStore(Purpose purpose, Realm realm, Sealed.Builder content) {
        return ByteString.copyFromUtf8(seal(purpose, realm, content, Retention.NEVER));
    }

    public Sealed openFromStore(Purpose purpose, Realm realm, ByteString sealed) {
        return openAnySize(purpose, realm, sealed.toStringUtf8())
                .orElseThrow(() -> new IllegalStateException("a stored value does not open"));
    }

    /** Empty unless it was sealed for this purpose and realm. It may have expired. */
    public Optional<Sealed> open(Purpose purpose, Realm realm, String text) {
        Limits.checkToken(text);
        return openAnySize(purpose, realm, text);
    }

    /** The same for what may hold a user's profile, and so be larger than any token. */
    public Optional<Sealed> openAnySize(Purpose purpose, Realm realm, String text) {
        try {
            JWEObject sealed = JWEObject.parse(HEADER_PART + text);
            sealed.decrypt(new DirectDecrypter(keyFor(purpose, realm)));
            return Optional.of(Format.parse(Sealed.parser(), sealed.getPayload().toBytes()));
        } catch (ParseException | JOSEException | InvalidProtocolBufferException notOurs) {
            return Optional.empty();
        } catch (NewerFormatException e) {
            throw new UnavailableException("this gateway is older than the one that began the request");
        }
    }

    private byte[] keyFor(Purpose purpose, Realm realm) {
        return references.deriveKey("seal", purpose.name(), realm.name());
    }
}
