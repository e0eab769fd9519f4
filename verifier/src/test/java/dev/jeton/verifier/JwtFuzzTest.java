package dev.jeton.verifier;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import com.nimbusds.jose.JOSEObject;
import dev.jeton.fuzz.Fuzzing;
import dev.jeton.fuzz.JwtNotation;
import dev.jeton.fuzz.Seeds;
import dev.jeton.verifier.internal.DpopCheck;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.provider.MethodSource;

/** Tokens and DPoP proofs, as an API's caller sends them. */
class JwtFuzzTest {
    private static final long NOW_MS = 1_800_000_000_000L;
    private static final DpopCheck CHECK = new DpopCheck("GET", "https://api.example/orders", null, NOW_MS, null);
    private static final String PROOF = "(({\"typ\":\"dpop+jwt\",\"alg\":\"ES256\",\"jwk\":$JWK}))."
            + "(({\"jti\":\"1\",\"htm\":\"GET\",\"htu\":\"https://API.example:443/a/../orders?x\",\"iat\":1800000000})).$SIGNED";

    static Stream<Named<byte[]>> seeds() {
        return Seeds.of(
                PROOF,
                "(({\"typ\":\"dpop+jwt\",\"alg\":\"RS256\",\"jwk\":{\"kty\":\"RSA\",\"e\":\"AQAB\",\"n\":\"<<zzzz>>\"}})).(({\"jti\":\"1\"})).AAAA",
                "(({\"alg\":\"dir\",\"enc\":\"A128CBC-HS256\",\"zip\":\"DEF\",\"kid\":\"k\"}))..AAAA.AAAA.AAAA",
                "(({\"alg\":\"none\",\"crit\":<<[>><<]>>})).(({})).");
    }

    @Test
    void seedIsAValidProof() {
        assertThat(CHECK.of(JwtNotation.expand(PROOF))).isInstanceOf(DpopCheck.Proven.class);
    }

    @MethodSource("seeds")
    @FuzzTest
    void onlyAFreshProofByTheSignersKeyIsProven(byte[] input) throws Exception {
        Fuzzing.checkBytes(input, form -> {
            String text = JwtNotation.expand(new String(form, ISO_8859_1));
            JOSEObject token = Jwts.parse(text);
            if (token != null) {
                assertThat(token.getParsedParts().length).isIn(3, 5);
            }
            if (CHECK.of(text) instanceof DpopCheck.Proven proven) {
                assertThat(proven.key())
                        .isEqualTo(JwtNotation.publicKey().computeThumbprint().toString());
                assertThat(proven.expiresAtMs()).isBetween(NOW_MS, NOW_MS + 2 * DpopCheck.SKEW_MS);
            }
        });
    }
}
