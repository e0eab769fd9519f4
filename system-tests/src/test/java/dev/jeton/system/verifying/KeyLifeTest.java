package dev.jeton.system.verifying;

import static dev.jeton.system.support.Verifiers.awaitRevoked;
import static dev.jeton.system.support.Verifiers.keys;
import static dev.jeton.system.support.Verifiers.ready;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.nimbusds.jose.JWEHeader;
import com.nimbusds.jose.JWEObject;
import com.nimbusds.jose.Payload;
import com.nimbusds.jose.crypto.DirectDecrypter;
import com.nimbusds.jose.crypto.DirectEncrypter;
import com.nimbusds.jose.crypto.ECDSAVerifier;
import com.nimbusds.jose.jwk.Curve;
import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.jwk.OctetSequenceKey;
import com.nimbusds.jose.jwk.gen.ECKeyGenerator;
import com.nimbusds.jose.util.Base64URL;
import com.nimbusds.jose.util.JSONObjectUtils;
import com.nimbusds.jwt.SignedJWT;
import dev.jeton.system.harness.Node;
import dev.jeton.system.harness.Product;
import dev.jeton.system.support.Answer;
import dev.jeton.system.support.App;
import dev.jeton.system.support.Form;
import dev.jeton.system.support.Relay;
import dev.jeton.system.support.Shared;
import dev.jeton.system.support.Verifiers;
import dev.jeton.verifier.TokenVerifier;
import dev.jeton.verifier.Verification;
import dev.jeton.verifier.Verification.Valid;
import java.nio.file.Path;
import java.time.Duration;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class KeyLifeTest {
    private final Node server = Shared.server();
    private final App app = new App(server, "rotating", "app");

    @BeforeAll
    static void needsADataFolderWithABroker() {
        Assumptions.assumeTrue(Shared.isEmbedded());
    }

    @Test
    void everyTokenVerifiesWithAKeySetThatIsWithinItsMaxAge() throws Exception {
        String before = app.token();
        CompletableFuture<String> rotation =
                CompletableFuture.supplyAsync(() -> keys(server, 0, "rotate", "--realm", "rotating", "--json"));
        NavigableMap<Long, String> fetched = new TreeMap<>();

        await().atMost(Duration.ofMinutes(1)).pollInSameThread().until(() -> {
            Answer set = Answer.get(app.base() + "/connect/jwk_uri");
            assertThat(set.header("Cache-Control")).endsWith("max-age=1");
            fetched.put(System.nanoTime(), set.body());
            String kid = kidOf(app.token());
            assertThat(fetched.tailMap(System.nanoTime() - SECONDS.toNanos(1)).values())
                    .allMatch(cached -> cached.contains(kid));
            return !kid.equals(kidOf(before));
        });

        assertThat(JSONObjectUtils.parse(rotation.get()))
                .containsEntry("kid", kidOf(app.token()))
                .containsEntry("state", "next");
        assertThat(app.isActive(before)).isTrue();
    }

    @Test
    void importedKeyKeepsItsKidAndWithdrawingItEndsItsTokensEverywhere() throws Exception {
        ECKey key = new ECKeyGenerator(Curve.P_256).keyID("from/elsewhere").generate();
        Path file = Product.write(server.folder().resolve("import.jwk"), "\uFEFF" + key.toJSONString());

        try (TokenVerifier verifier = ready(Verifiers.of(app.base()))) {
            assertThat(keys(server, 1, "import", "--realm", "rotating", "--file", file.toString(), "--alg", "rs256"))
                    .hasLineCount(1)
                    .contains("EC key cannot serve");
            keys(server, 0, "import", "--realm", "rotating", "--file", file.toString(), "--now");
            String token = await().until(app::token, issued -> kidOf(issued).equals(key.getKeyID()));
            assertThat(SignedJWT.parse(token).verify(new ECDSAVerifier(key))).isTrue();
            await().until(() -> verifier.verify(token) instanceof Valid);

            keys(server, 0, "withdraw", "--kid", key.getKeyID());

            awaitRevoked(verifier, token);
            assertThat(app.isActive(token)).isFalse();
            assertThat(Answer.get(app.base() + "/connect/jwk_uri").body()).doesNotContain("elsewhere");
            await().until(() -> verifier.verify(app.token()) instanceof Valid);
        }
    }

    @Test
    void exportedKeyDecryptsOfflineButCannotIssueOrInflateWithoutLimit() throws Exception {
        App client = Shared.app(Form.ENCRYPTED, "app");
        String token = client.token();
        JWEHeader header = JWEObject.parse(token).getHeader();
        String jwk = keys(server, 0, "export", "--kid", header.getKeyID());
        JWEObject opened = JWEObject.parse(token);
        opened.decrypt(new DirectDecrypter(OctetSequenceKey.parse(jwk)));
        String unsigned =
                encrypt(header, opened.getPayload().toSignedJWT().getPayload().toString(), jwk);
        String bomb = encrypt(header, "x".repeat(5_000_000), jwk);

        try (Relay relay = new Relay(server);
                TokenVerifier verifier = ready(Verifiers.of(client.base())
                        .gateway(relay.realmUrl("encrypted"))
                        .sharedKey(jwk))) {
            assertThat(verifier.verify(token)).isInstanceOf(Valid.class);
            assertThat(Stream.of(unsigned, bomb).map(verifier::verify))
                    .containsOnly(new Verification.Invalid(Verification.Reason.MALFORMED));
            assertThat(relay.asked()).doesNotContain("introspect");
        }
        assertThat(client.isActive(unsigned)).isFalse();
        assertThat(client.introspect(bomb).assertError(400, "invalid_request").body())
                .contains("32 KiB once inflated");
        assertThat(keys(server, 1, "export", "--kid", kidOf(app.token())))
                .hasLineCount(1)
                .contains("Only encryption keys");
    }

    private static String encrypt(JWEHeader header, String text, String jwk) throws Exception {
        JWEObject encrypted = new JWEObject(new JWEHeader.Builder(header).build(), new Payload(text));
        encrypted.encrypt(new DirectEncrypter(OctetSequenceKey.parse(jwk)));
        return encrypted.serialize();
    }

    private static String kidOf(String token) {
        return new Payload(new Base64URL(token.split("\\.")[0]))
                .toJSONObject()
                .get("kid")
                .toString();
    }
}
