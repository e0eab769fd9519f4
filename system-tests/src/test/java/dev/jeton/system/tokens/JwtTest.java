package dev.jeton.system.tokens;

import static dev.jeton.system.support.Shared.app;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.nimbusds.jose.JWEHeader;
import com.nimbusds.jose.JWEObject;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.JWSObject;
import com.nimbusds.jose.crypto.MACSigner;
import com.nimbusds.jose.crypto.RSASSASigner;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.RSAKey;
import com.nimbusds.jose.jwk.gen.RSAKeyGenerator;
import com.nimbusds.jose.jwk.source.ImmutableJWKSet;
import com.nimbusds.jose.proc.BadJOSEException;
import com.nimbusds.jose.proc.JWSVerificationKeySelector;
import com.nimbusds.jose.proc.SecurityContext;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.PlainJWT;
import com.nimbusds.jwt.SignedJWT;
import com.nimbusds.jwt.proc.DefaultJWTProcessor;
import dev.jeton.system.support.Answer;
import dev.jeton.system.support.App;
import dev.jeton.system.support.Form;
import dev.jeton.system.support.Realms;
import dev.jeton.system.support.Shared;
import java.text.ParseException;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class JwtTest {
    static List<String> algorithms() {
        return Realms.ALGORITHMS;
    }

    @ParameterizedTest
    @MethodSource("algorithms")
    void eachAlgorithmSignsAndOnlyPublicKeysArePublished(String algorithm) throws Exception {
        App app = new App(Shared.server(), algorithm, "app");
        String token = app.token();
        JWKSet keys = keysOf(app);

        assertThat(SignedJWT.parse(token).getHeader().getAlgorithm().getName()).isEqualTo(algorithm);
        assertThat(app.isActive(token)).isTrue();
        assertThat(keys.containsNonPublicKeys()).isFalse();
        if (!algorithm.startsWith("HS")) {
            assertThat(verifyOffline(token, keys).getSubject()).isEqualTo("(age!app)");
        }
    }

    @Test
    void amProfileHasAmsClaims() throws Exception {
        SignedJWT token = SignedJWT.parse(app(Form.SIGNED, "app").logIn("alice").access());

        assertThat(token.getHeader().toJSONObject())
                .containsOnlyKeys("typ", "alg", "kid")
                .containsEntry("typ", "JWT");
        assertThat(token.getPayload().toJSONObject())
                .containsOnlyKeys(
                        "sub",
                        "subname",
                        "cts",
                        "auditTrackingId",
                        "iss",
                        "tokenName",
                        "token_type",
                        "authGrantId",
                        "aud",
                        "client_id",
                        "nbf",
                        "grant_type",
                        "scope",
                        "auth_time",
                        "realm",
                        "exp",
                        "iat",
                        "expires_in",
                        "jti",
                        "tenant",
                        "level")
                .containsAllEntriesOf(Map.of(
                        "cts",
                        "OAUTH2_STATELESS_GRANT",
                        "tokenName",
                        "access_token",
                        "aud",
                        "app",
                        "scope",
                        List.of("read"),
                        "grant_type",
                        "password",
                        "expires_in",
                        3600L));
    }

    @Test
    void rfc9068ProfileHasItsTypeAndAStringScope() throws Exception {
        App app = new App(Shared.server(), "standard", "app");
        SignedJWT token =
                SignedJWT.parse(app.refresh(app.logIn("alice", "read", "write").refresh())
                        .tokens()
                        .access());

        assertThat(token.getHeader().getType()).hasToString("at+jwt");
        assertThat(token.getPayload().toJSONObject())
                .containsAllEntriesOf(
                        Map.of("scope", "read write", "sub", "alice", "iss", "https://login.example/tenant"));
        assertThat(app.tokenInfo(token.serialize()).json()).containsEntry("scope", List.of("read", "write"));
    }

    @Test
    void encryptedTokenWrapsACompressedJwt() throws Exception {
        JWEHeader header = JWEObject.parse(app(Form.ENCRYPTED, "app").token()).getHeader();

        assertThat(header.toJSONObject())
                .containsAllEntriesOf(Map.of("alg", "dir", "enc", "A128CBC-HS256", "cty", "JWT", "zip", "DEF"));
    }

    @Test
    void offlineVerifierRefusesARefreshTokenWithoutLookingAtItsClaims() throws Exception {
        App app = app(Form.SIGNED, "app");
        String refresh = app.logIn("alice").refresh();

        assertThat(SignedJWT.parse(refresh).getJWTClaimsSet().getClaim("tokenName"))
                .isEqualTo("refresh_token");
        assertThatThrownBy(() -> verifyOffline(refresh, keysOf(app))).isInstanceOf(BadJOSEException.class);
    }

    @Test
    void headerChoosesNeitherAlgorithmNorKey() throws Exception {
        App app = new App(Shared.server(), "RS256", "app");
        SignedJWT real = SignedJWT.parse(app.token());
        String kid = real.getHeader().getKeyID();
        RSAKey own = new RSAKeyGenerator(2048).generate();
        JWSObject withOwnKey = new JWSObject(
                new JWSHeader.Builder(JWSAlgorithm.RS256)
                        .keyID(kid)
                        .jwk(own.toPublicJWK())
                        .build(),
                real.getPayload());
        withOwnKey.sign(new RSASSASigner(own));
        JWSObject publicKeyAsSecret = new JWSObject(
                new JWSHeader.Builder(JWSAlgorithm.HS256).keyID(kid).build(), real.getPayload());
        publicKeyAsSecret.sign(new MACSigner(
                keysOf(app).getKeyByKeyId(kid).toRSAKey().toPublicKey().getEncoded()));

        assertThat(List.of(
                        new PlainJWT(real.getJWTClaimsSet()).serialize(),
                        withOwnKey.serialize(),
                        publicKeyAsSecret.serialize()))
                .noneMatch(app::isActive);
    }

    private static JWKSet keysOf(App app) throws ParseException {
        return JWKSet.parse(
                Answer.get(app.uri("connect/jwk_uri").toString()).assertOk().body());
    }

    private static JWTClaimsSet verifyOffline(String token, JWKSet keys) throws Exception {
        DefaultJWTProcessor<SecurityContext> verifier = new DefaultJWTProcessor<>();
        verifier.setJWSKeySelector(new JWSVerificationKeySelector<>(
                Realms.ALGORITHMS.stream().map(JWSAlgorithm::parse).collect(Collectors.toSet()),
                new ImmutableJWKSet<>(keys)));
        return verifier.process(token, null);
    }
}
