package dev.jeton.system.verifying;

import static dev.jeton.system.support.Shared.app;
import static dev.jeton.system.support.Verifiers.REVOKED;
import static dev.jeton.system.support.Verifiers.awaitRevoked;
import static dev.jeton.system.support.Verifiers.ready;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.PlainJWT;
import com.nimbusds.jwt.SignedJWT;
import com.nimbusds.oauth2.sdk.ClientCredentialsGrant;
import dev.jeton.schemas.events.CutOff;
import dev.jeton.schemas.internal.LogRecord;
import dev.jeton.system.harness.Node;
import dev.jeton.system.support.Answer;
import dev.jeton.system.support.App;
import dev.jeton.system.support.Browser;
import dev.jeton.system.support.EveryForm;
import dev.jeton.system.support.Form;
import dev.jeton.system.support.Pair;
import dev.jeton.system.support.Race;
import dev.jeton.system.support.Realms;
import dev.jeton.system.support.Relay;
import dev.jeton.system.support.Shared;
import dev.jeton.system.support.Signer;
import dev.jeton.system.support.Verifiers;
import dev.jeton.system.support.WebApp;
import dev.jeton.verifier.TokenVerifier;
import dev.jeton.verifier.Verification.Invalid;
import dev.jeton.verifier.Verification.Reason;
import dev.jeton.verifier.Verification.Unknown;
import dev.jeton.verifier.Verification.Valid;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class VerifierTest {
    private final Node server = Shared.server();
    private final App app = app(Form.SIGNED, "app");

    @EveryForm
    void everyFormIsValidUntilItIsRevoked(Form form) throws IOException {
        App client = app(form, "app");
        Pair tokens = client.logIn("alice", "read", "write");

        try (TokenVerifier verifier = ready(Verifiers.of(client.base()))) {
            Valid valid = (Valid) verifier.verify(tokens.access());
            assertThat(List.of(valid.subject(), valid.user(), valid.clientId(), valid.scopes()))
                    .containsExactly("(usr!alice)", Optional.of("alice"), "app", List.of("read", "write"));
            assertThat(verifier.verify(tokens.refresh())).isInstanceOf(Invalid.class);
            client.revoke(tokens.refresh()).assertOk();
            await().until(() -> verifier.verify(tokens.access()) instanceof Invalid);
        }
    }

    @Test
    void jwtCostsNoCall() throws IOException {
        try (Relay relay = new Relay(server);
                TokenVerifier verifier = ready(Verifiers.of(app.base()).gateway(relay.realmUrl("signed")))) {
            String asked = relay.asked();

            assertThat(Stream.generate(app::token).limit(20).map(verifier::verify))
                    .allMatch(Valid.class::isInstance);

            assertThat(relay.asked()).isEqualTo(asked);
        }
    }

    @Test
    void eachFlawHasItsReason() throws Exception {
        String token = app.token();
        String brief = app(Form.SIGNED, "brief").token();
        String idToken = new WebApp(app(Form.SIGNED, "web"))
                .signIn(new Browser(server), "alice")
                .text("id_token");
        SignedJWT real = SignedJWT.parse(token);
        String forged = Signer.create()
                .sign(new JWSHeader.Builder(real.getHeader()), new JWTClaimsSet.Builder(real.getJWTClaimsSet()))
                .serialize();

        try (TokenVerifier verifier =
                        ready(Verifiers.of(app.base()).audience("app").audience("brief"));
                TokenVerifier misdirected =
                        ready(Verifiers.of("https://other.example").gateway(URI.create(app.base())))) {
            Map.of(
                            "nonsense",
                            Reason.MALFORMED,
                            token + "=",
                            Reason.MALFORMED,
                            "x".repeat(17 << 10),
                            Reason.MALFORMED,
                            new PlainJWT(real.getJWTClaimsSet()).serialize(),
                            Reason.MALFORMED,
                            forged,
                            Reason.SIGNATURE,
                            new App(server, "standard", "app").token(),
                            Reason.SIGNATURE,
                            app(Form.SIGNED, "other").token(),
                            Reason.AUDIENCE,
                            idToken,
                            Reason.WRONG_KIND,
                            app.logIn("alice").refresh(),
                            Reason.WRONG_KIND,
                            "A".repeat(27),
                            Reason.INACTIVE)
                    .forEach((text, reason) -> assertThat(verifier.verify(text)).isEqualTo(new Invalid(reason)));
            assertThat(misdirected.verify(token)).isEqualTo(new Invalid(Reason.ISSUER));
            await().until(() -> verifier.verify(brief).equals(new Invalid(Reason.TIME)));
        }
    }

    @Test
    void boundTokenNeedsAFreshProofForThisRequest() throws Exception {
        Signer key = Signer.create();
        String token =
                app.sendWithProof(new ClientCredentialsGrant(), key).tokens().access();
        URI url = URI.create("https://api.example/orders?page=2");
        String proof = key.proof("GET", "https://API.example:443/orders", token);

        try (TokenVerifier verifier = ready(Verifiers.of(app.base()))) {
            assertThat(((Valid) verifier.inspect(token)).dpopKey())
                    .contains(key.key().computeThumbprint().toString());
            assertThat(verifier.verify(token, proof, "GET", url)).isInstanceOf(Valid.class);
            assertThat(List.of(
                            verifier.verify(token),
                            verifier.verify(token, proof, "GET", url),
                            verifier.verify(token, key.proof("POST", "https://api.example/orders", token), "GET", url),
                            verifier.verify(token, key.proof("GET", "https://api.example/other", token), "GET", url),
                            verifier.verify(token, key.proof("GET", "https://api.example/orders", "other"), "GET", url),
                            verifier.verify(
                                    token,
                                    Signer.create().proof("GET", "https://api.example/orders", token),
                                    "GET",
                                    url)))
                    .containsOnly(new Invalid(Reason.PROOF));
        }
    }

    @Test
    void brokenStreamMakesTokensUnknownAndLosesNoRevocation() throws IOException {
        String kept = app.token();
        String revoked = app.token();

        try (Relay relay = new Relay(server);
                TokenVerifier strict = ready(Verifiers.of(app.base())
                        .gateway(relay.realmUrl("signed"))
                        .maxStaleness(Duration.ofSeconds(2)));
                TokenVerifier lenient = ready(Verifiers.of(app.base())
                        .gateway(relay.realmUrl("signed"))
                        .maxStaleness(Duration.ofSeconds(2))
                        .acceptWhenStale())) {
            relay.cut();
            app.revoke(revoked).assertOk();
            await().until(() -> strict.verify(kept) instanceof Unknown && !lenient.isReady());
            assertThat(lenient.verify(kept)).isInstanceOf(Valid.class);
            assertThat(strict.verify("A".repeat(27))).isInstanceOf(Unknown.class);

            relay.connectTo(server);

            await().until(() -> strict.verify(kept) instanceof Valid);
            assertThat(strict.verify(revoked)).isEqualTo(REVOKED);
            assertThat(relay.answered().split("event: snapshot"))
                    .as("one snapshot each, and then their cursors")
                    .hasSize(3);
        }
    }

    @Test
    void revocationsThatRaceTheSnapshotAreNotLost() {
        List<String> tokens = Stream.generate(app::token).limit(200).toList();

        List<TokenVerifier> verifiers = Race.of(4, runner -> {
            List<String> own = tokens.subList(runner * 50, runner * 50 + 50);
            own.subList(0, runner * 10).forEach(token -> app.revoke(token).assertOk());
            TokenVerifier started = Verifiers.of(app.base()).build();
            own.subList(runner * 10, 50).forEach(token -> app.revoke(token).assertOk());
            return started;
        });

        for (TokenVerifier verifier : verifiers) {
            await().until(() -> tokens.stream().map(verifier::verify).allMatch(REVOKED::equals));
            verifier.close();
        }
    }

    @Test
    void cutOffEndsItsHoldersEarlierTokensOnly() throws Exception {
        String earlier = app.logIn("leaver").access();
        String others = app.logIn("alice").access();
        long now = System.currentTimeMillis();
        CutOff.Builder cutOff =
                CutOff.newBuilder().setRealm("signed").setUser("leaver").setUntilMs(now);

        try (TokenVerifier verifier = ready(Verifiers.of(app.base()))) {
            Shared.kafka()
                    .write(
                            "jeton.log",
                            0,
                            LogRecord.newBuilder()
                                    .setVersion(1)
                                    .setTimeMs(now)
                                    .setCutOff(cutOff)
                                    .build()
                                    .toByteArray());

            awaitRevoked(verifier, earlier);
            assertThat(Stream.of(others, app.logIn("leaver").access()).map(verifier::verify))
                    .allMatch(Valid.class::isInstance);
            assertThat(app.isActive(earlier)).isFalse();
        }
    }

    @Test
    void feedIsOnlyForClientsEntitledToIt() {
        Shared.assertRefused(() -> app.post("revocations", ""), 403, "insufficient_scope", "not_entitled");
        Answer.get(app.base() + "/revocations").assertError(401, "invalid_client");

        try (TokenVerifier verifier = TokenVerifier.builder(URI.create(app.base()), "app", Realms.SECRET)
                .anyAudience()
                .build()) {
            assertThatThrownBy(() -> verifier.awaitReady(Duration.ofSeconds(30)))
                    .hasMessageContaining("jeton-revocations");
            assertThat(verifier.verify(app.token())).isInstanceOf(Unknown.class);
        }
    }
}
