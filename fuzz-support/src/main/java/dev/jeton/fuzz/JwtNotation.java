package dev.jeton.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.crypto.ECDSASigner;
import com.nimbusds.jose.jwk.Curve;
import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.jwk.gen.ECKeyGenerator;
import com.nimbusds.jose.util.Base64URL;
import java.util.Base64;
import java.util.regex.Pattern;

/**
 * Lets an input spell out what is sent encoded or signed, so that the fuzzer's changes reach the claims.
 * {@code ((text))} becomes base64url, {@code $SIGNED} after a header and claims becomes their ES256 signature, and
 * {@code $JWK} becomes the public key.
 */
public final class JwtNotation {
    private static final ECKey KEY = newKey();
    private static final Pattern SPELLED_OUT = Pattern.compile("\\(\\(([^()]*+)\\)\\)");
    private static final Pattern UNSIGNED = Pattern.compile("(?<![\\w-])([\\w-]++\\.[\\w-]++)\\.\\$SIGNED");

    /** Signing is slow, and a pumped input must not spend its budget here. */
    private static final int MAX_SIGNATURES = 3;

    private JwtNotation() {}

    public static ECKey publicKey() {
        return KEY.toPublicJWK();
    }

    /** Each character of the text stands for one byte. */
    public static String expand(String text) {
        String expanded = SPELLED_OUT
                .matcher(text.replace("$JWK", publicKey().toJSONString()))
                .replaceAll(part -> Base64.getUrlEncoder()
                        .withoutPadding()
                        .encodeToString(part.group(1).getBytes(ISO_8859_1)));
        for (int i = 0; i < MAX_SIGNATURES && expanded.contains("$SIGNED"); i++) {
            expanded = UNSIGNED.matcher(expanded).replaceFirst(jwt -> jwt.group(1) + "." + sign(jwt.group(1)));
        }
        return expanded;
    }

    private static Base64URL sign(String content) {
        try {
            return new ECDSASigner(KEY).sign(new JWSHeader(JWSAlgorithm.ES256), content.getBytes(ISO_8859_1));
        } catch (JOSEException e) {
            throw new IllegalStateException("every JDK has ES256", e);
        }
    }

    private static ECKey newKey() {
        try {
            return new ECKeyGenerator(Curve.P_256).generate();
        } catch (JOSEException e) {
            throw new IllegalStateException("every JDK has P-256", e);
        }
    }
}
