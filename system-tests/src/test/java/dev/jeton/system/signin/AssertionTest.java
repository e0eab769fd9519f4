package dev.jeton.system.signin;

import static dev.jeton.system.support.Shared.app;
import static dev.jeton.system.support.Shared.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import com.nimbusds.oauth2.sdk.ClientCredentialsGrant;
import com.nimbusds.oauth2.sdk.JWTBearerGrant;
import com.nimbusds.oauth2.sdk.TokenRequest;
import com.nimbusds.oauth2.sdk.auth.PrivateKeyJWT;
import com.nimbusds.oauth2.sdk.id.ClientID;
import dev.jeton.system.support.Answer;
import dev.jeton.system.support.App;
import dev.jeton.system.support.EveryForm;
import dev.jeton.system.support.Form;
import dev.jeton.system.support.Pair;
import dev.jeton.system.support.Race;
import dev.jeton.system.support.Shared;
import dev.jeton.system.support.Signer;
import dev.jeton.system.support.Stub;
import java.net.URI;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class AssertionTest {
    private final App keyed = app(Form.SERVER, "keyed");

    @EveryForm
    void issuerIsAGoodAudienceAtEveryEndpoint(Form form) {
        App app = app(form, "keyed");
        Supplier<SignedJWT> assertion = () -> Signer.KNOWN.sign(Signer.claims("keyed", "keyed", app.base(), 0));
        String token = "token="
                + app.post("access_token", "grant_type=client_credentials", assertion.get())
                        .tokens()
                        .access();

        assertThat(app.post("introspect", token, assertion.get()).json()).containsEntry("active", true);
        assertThat(app.post("par", "response_type=code&redirect_uri=http://127.0.0.1/cb", assertion.get())
                        .status())
                .isEqualTo(201);
        app.post("device/code", "scope=read", assertion.get()).assertOk();
        app.post("token/revoke", token, assertion.get()).assertOk();
    }

    @Test
    void nimbusOwnAssertionIsAccepted() throws Exception {
        PrivateKeyJWT proof = new PrivateKeyJWT(
                new ClientID("keyed"),
                keyed.uri("access_token"),
                JWSAlgorithm.ES256,
                Signer.KNOWN.key().toPrivateKey(),
                "test",
                null);

        Answer.to(new TokenRequest.Builder(keyed.uri("access_token"), proof, new ClientCredentialsGrant())
                        .build()
                        .toHTTPRequest())
                .assertOk();
    }

    @Test
    void clockMayBeALittleAheadAndAnAssertionIsGoodOnce() {
        SignedJWT ahead = Signer.KNOWN.sign(Signer.claims("keyed", "keyed", keyed.base(), 8));

        issue(keyed, ahead).assertOk();

        assertRefused(() -> issue(keyed, ahead), 401, "invalid_client", "assertion_replayed");
    }

    static Stream<Arguments> flawed() {
        String base = app(Form.SERVER, "keyed").base();
        return Stream.of(
                arguments(Signer.claims("keyed", "keyed", base, 70), "assertion_time"),
                arguments(Signer.claims("keyed", "keyed", base, -130), "assertion_time"),
                arguments(Signer.claims("keyed", "keyed", base, 0).expirationTime(null), "assertion_time"),
                arguments(
                        Signer.claims(
                                "keyed", "keyed", app(Form.SIGNED, "keyed").base(), 0),
                        "assertion_audience"),
                arguments(
                        Signer.claims("keyed", "keyed", base, 0).audience(List.of(base, "https://other.example")),
                        "assertion_audience"),
                arguments(Signer.claims("keyed", "keyed", base, 0).jwtID(null), "assertion_without_jti"),
                arguments(Signer.claims("app", "keyed", base, 0), "assertion_of_another_client"),
                arguments(Signer.claims("app", "app", base, 0), "unexpected_assertion"));
    }

    @ParameterizedTest
    @MethodSource("flawed")
    void flawedAssertionIsRefused(JWTClaimsSet.Builder claims, String reason) {
        assertRefused(() -> issue(keyed, Signer.KNOWN.sign(claims)), 401, "invalid_client", reason);
    }

    @Test
    void keyOrUrlInTheHeaderIsIgnored() {
        Signer stranger = Signer.create();
        Stub.serve("/strangers-keys", stranger.jwks());
        JWSHeader.Builder header = new JWSHeader.Builder(JWSAlgorithm.ES256)
                .jwk(stranger.key().toPublicJWK())
                .jwkURL(URI.create(Stub.url() + "/strangers-keys"));

        assertRefused(
                () -> issue(keyed, stranger.sign(header, Signer.claims("keyed", "keyed", keyed.base(), 0))),
                401,
                "invalid_client",
                "assertion_signature");
        assertRefused(
                () -> new App(keyed.base(), "keyed", null)
                        .post("access_token", "client_id=keyed&grant_type=client_credentials"),
                401,
                "invalid_client",
                "no_secret");
        assertThat(Stub.REQUESTED).doesNotContain("/strangers-keys");
    }

    @Test
    void configuredKeySetIsFetchedOnceAndWithinLimits() {
        Stub.serve("/keys/good", Signer.KNOWN.jwks());
        Stub.serve("/keys/huge", Signer.KNOWN.jwks() + " ".repeat(300_000));
        Stub.on("/keys/silent", exchange -> exchange.sendResponseHeaders(200, 0));
        Stub.on("/keys/moved", exchange -> {
            exchange.getResponseHeaders().add("Location", Stub.url() + "/keys/good");
            Stub.answer(exchange, 302, "");
        });
        List<String> clients = List.of("good", "good", "good", "huge", "silent", "moved");

        List<Integer> statuses = Race.of(clients.size(), i -> {
            App app = new App(Shared.server(), "root", clients.get(i));
            return issue(app, Signer.KNOWN.sign(Signer.claims(app.id(), app.id(), app.base(), 0)))
                    .status();
        });

        assertThat(statuses).containsExactly(200, 200, 200, 503, 503, 503);
        assertThat(Stub.REQUESTED).containsOnlyOnce("/keys/good");
    }

    @EveryForm
    void trustedIssuerVouchesForItsListedUsersOnce(Form form) {
        App app = app(form, "bridge");
        JWTBearerGrant grant =
                new JWTBearerGrant(Signer.KNOWN.sign(Signer.claims("https://idp.example", "alice", app.base(), 0)));

        Pair tokens = app.send(grant).tokens();

        assertThat(app.introspect(tokens.access()).json()).containsEntry("sub", "(usr!alice)");
        assertThat(tokens.refresh()).isNull();
        assertRefused(() -> app.send(grant), 400, "invalid_grant", "assertion_replayed");
        assertRefused(
                () -> vouch(app, Signer.KNOWN, "https://idp.example", "bob"),
                400,
                "invalid_grant",
                "assertion_subject");
        assertRefused(
                () -> vouch(app, Signer.KNOWN, "https://other.example", "alice"),
                400,
                "invalid_grant",
                "assertion_issuer");
        assertRefused(
                () -> vouch(app, Signer.create(), "https://idp.example", "alice"),
                400,
                "invalid_grant",
                "assertion_signature");
    }

    private static Answer vouch(App app, Signer signer, String issuer, String user) {
        return app.send(new JWTBearerGrant(signer.sign(Signer.claims(issuer, user, app.base(), 0))));
    }

    private static Answer issue(App app, SignedJWT assertion) {
        return app.post("access_token", "grant_type=client_credentials", assertion);
    }
}
