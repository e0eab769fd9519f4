package dev.jeton.state.id;

import com.google.protobuf.ByteString;
import java.util.Base64;
import java.util.Optional;

/** The text form of every id. */
public final class Base64Url {
    private static final Base64.Encoder ENCODER = Base64.getUrlEncoder().withoutPadding();

    private Base64Url() {}

    public static String encode(byte[] bytes) {
        return ENCODER.encodeToString(bytes);
    }

    public static String encode(ByteString bytes) {
        return encode(bytes.toByteArray());
    }

    /** For an id that a person has pasted: it may be in the padded, standard base64 that Protobuf's tools print. */
    public static String respell(String pasted) {
        return pasted.strip().replace('+', '-').replace('/', '_').replaceFirst("={1,2}$", "");
    }

    /** Accepts only the one spelling that {@link #encode} gives, so that an altered text is never the same value. */
    public static Optional<ByteString> decode(String text) {
        try {
            byte[] bytes = Base64.getUrlDecoder().decode(text);
            return encode(bytes).equals(text) ? Optional.of(ByteString.copyFrom(bytes)) : Optional.empty();
        } catch (IllegalArgumentException notBase64) {
            return Optional.empty();
        }
    }
}
