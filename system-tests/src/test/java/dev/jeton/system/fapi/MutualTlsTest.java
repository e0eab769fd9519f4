package dev.jeton.system.fapi;

import static dev.jeton.system.fapi.Bank.assertRefused;
import static dev.jeton.system.fapi.Bank.form;
import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.crypto.ECDSASigner;
import com.nimbusds.jwt.SignedJWT;
import com.nimbusds.oauth2.sdk.http.HTTPRequest;
import dev.jeton.system.harness.Child;
import dev.jeton.system.harness.Product;
import dev.jeton.system.support.Answer;
import dev.jeton.system.support.App;
import dev.jeton.system.support.EveryForm;
import dev.jeton.system.support.Form;
import dev.jeton.system.support.Realms;
import dev.jeton.system.support.Shared;
import dev.jeton.system.support.Signer;
import dev.jeton.system.support.Verifiers;
import dev.jeton.verifier.TokenVerifier;
import dev.jeton.verifier.Verification.Invalid;
import dev.jeton.verifier.Verification.Reason;
import dev.jeton.verifier.Verification.Valid;
import java.io.IOException;
import java.security.interfaces.ECPrivateKey;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** RFC 8705, with the tests as the trusted proxy. */
class MutualTlsTest {
    private static final String OWN_TOKEN = "grant_type=client_credentials";

    @EveryForm
    void boundTokenWorksOnlyWithItsCertificate(Form form) throws IOException {
        App app = Bank.keyed(form.realm(), "by-name");
        Answer tokens = post(
                        app,
                        form(
                                "grant_type",
                                "password",
                                "username",
                                "alice",
                                "password",
                                Realms.PASSWORD,
                                "scope",
                                "openid read"),
                        Bank.ISSUED.header())
                .assertOk();
        String token = tokens.text("access_token");

        assertThat(tokens.text("token_type")).isEqualTo("Bearer");
        assertThat(Bank.introspect(form, token)).containsEntry("cnf", Map.of("x5t#S256", Bank.ISSUED.thumbprint()));
        for (String route : List.of("/userinfo", "/tokeninfo")) {
            Answer.get(app.base() + route, "Authorization", "Bearer " + token, "X-Client-Cert", Bank.ISSUED.header())
                    .assertOk();
            assertRefused(
                    Answer.get(
                            app.base() + route, "Authorization", "Bearer " + token, "X-Client-Cert", Bank.OWN.header()),
                    401,
                    "invalid_token",
                    "certificate_differs");
            Answer.get(app.base() + route, "Authorization", "Bearer " + token).assertError(401, "invalid_token");
        }
        assertRefused(
                Bank.app(form, "agent").post("access_token", MayActTest.exchange(token, "access_token")),
                400,
                "invalid_request",
                "subject_bound");
        assertRefused(
                Bank.app(form, "agent").post("access_token", MayActTest.exchange(tokens.text("id_token"), "id_token")),
                400,
                "invalid_request",
                "subject_bound");
        try (TokenVerifier verifier = Verifiers.ready(Verifiers.of(app.base()))) {
            assertThat(verifier.verify(token, Bank.ISSUED.certificate())).isInstanceOf(Valid.class);
            assertThat(List.of(
                            verifier.verify(token, Bank.OWN.certificate()),
                            verifier.verify(token),
                            verifier.inspect(token)))
                    .containsOnly(new Invalid(Reason.PROOF));
            assertThat(verifier.verify(Bank.app(form, "app").token(), Bank.OWN.certificate()))
                    .isInstanceOf(Valid.class);
        }
    }

    @EveryForm
    void refreshOutlastsARenewedCertificateUnlessTheClientIsPublic(Form form) {
        ClientCertificate renewed = Bank.CA.issue(ClientCertificate.SUBJECT, 2);
        Function<App, String> refresh = app -> form(
                "grant_type",
                "refresh_token",
                "refresh_token",
                post(
                                app,
                                form("grant_type", "password", "username", "alice", "password", Realms.PASSWORD),
                                Bank.ISSUED.header())
                        .tokens()
                        .refresh());
        App confidential = Bank.keyed(form.realm(), "by-name");
        App open = Bank.keyed(form.realm(), "public");

        assertThat(Bank.introspect(
                        form,
                        post(confidential, refresh.apply(confidential), renewed.header())
                                .tokens()
                                .access()))
                .containsEntry("cnf", Map.of("x5t#S256", renewed.thumbprint()));
        String bound = refresh.apply(open);
        assertRefused(post(open, bound, renewed.header()), 400, "invalid_grant", "certificate_differs");
        assertRefused(post(open, bound, ""), 400, "invalid_request", "certificate_missing");
        post(open, bound, Bank.ISSUED.header()).assertOk();
    }

    @ParameterizedTest
    @ValueSource(strings = {"by-name", "by-dns", "by-uri", "by-ip"})
    void certificateNeedsTheNameAndTheRealmsCa(String client) {
        App app = Bank.keyed("server", client);
        ClientCertificate forged = ClientCertificate.selfSigned("CN=Bank CA").issue(ClientCertificate.SUBJECT, 1);
        ClientCertificate ofAnotherClient = Bank.CA.issue("CN=other,O=Example", 1);

        post(app, OWN_TOKEN, Bank.ISSUED.header()).assertOk();
        assertRefused(post(app, OWN_TOKEN, ofAnotherClient.header()), 401, "invalid_client", "certificate_name");
        assertRefused(post(app, OWN_TOKEN, "not a certificate"), 401, "invalid_client", "certificate_missing");
        for (String chain : List.of(
                forged.header(),
                Bank.CA.issue(ClientCertificate.SUBJECT, -1).header(),
                ofAnotherClient.issue(ClientCertificate.SUBJECT, 1).header() + ofAnotherClient.header())) {
            assertRefused(post(app, OWN_TOKEN, chain), 401, "invalid_client", "certificate_untrusted");
        }
    }

    @Test
    void everyProxysFormIsReadWithItsChain() {
        App app = Bank.keyed("server", "by-name");
        ClientCertificate between = Bank.CA.issue("CN=Intermediate", true, 1);
        ClientCertificate own = between.issue(ClientCertificate.SUBJECT, 1);
        String envoy = "By=spiffe://a;Hash=00;Subject=\"CN=a\\\";Cert=\\\"x\";Cert=\"" + own.header() + "\";Chain=\""
                + own.header() + between.header() + "\"";
        HTTPRequest standard = request(app, OWN_TOKEN, ":" + own.base64() + ":");
        standard.setHeader("X-Client-Cert-Chain", ":" + between.base64() + ":");

        Answer.to(standard).assertOk();
        post(app, OWN_TOKEN, envoy).assertOk();
        post(app, OWN_TOKEN, own.base64() + "," + between.base64()).assertOk();
        assertRefused(post(app, OWN_TOKEN, own.header()), 401, "invalid_client", "certificate_untrusted");
        assertRefused(post(app, OWN_TOKEN, envoy + ",Hash=11"), 401, "invalid_client", "certificate_missing");
    }

    @Test
    void selfSignedCertificateMustBeListedAndItsKeyIsNoOtherWayIn() throws Exception {
        App app = Bank.keyed("server", "self-signed");
        SignedJWT assertion = new SignedJWT(
                new JWSHeader(JWSAlgorithm.ES256),
                Signer.claims(app.id(), app.id(), app.base(), 0).build());
        assertion.sign(new ECDSASigner((ECPrivateKey) Bank.OWN.keys().getPrivate()));

        post(app, OWN_TOKEN, Bank.OWN.header()).assertOk();
        assertRefused(
                post(app, OWN_TOKEN, ClientCertificate.selfSigned("CN=own").header()),
                401,
                "invalid_client",
                "certificate_not_listed");
        assertRefused(app.post("access_token", OWN_TOKEN, assertion), 401, "invalid_client", "unexpected_assertion");
    }

    @Test
    void sidecarHoldsTheBinding() {
        App app = Bank.keyed("signed", "by-name");
        String token = post(app, OWN_TOKEN, Bank.ISSUED.header()).tokens().access();
        String url = "http://127.0.0.1:" + Product.freePort();
        List<String> command = List.of(
                "sidecar",
                "--issuer",
                app.base(),
                "--client-id",
                "api",
                "--port",
                url.replaceFirst(".*:", ""),
                "--client-certificate-header",
                "Client-Cert");

        try (Child sidecar = Product.run(
                Shared.folder("bank-sidecar"),
                Product.shortLived(Map.of("JETON_CLIENT_SECRET", Realms.SECRET)),
                command)) {
            sidecar.awaitOutput("is ready");

            Answer.get(url + "/auth", "Authorization", "Bearer " + token, "Client-Cert", Bank.ISSUED.header())
                    .assertOk();
            Answer.get(url + "/auth", "Authorization", "Bearer " + token, "Client-Cert", Bank.OWN.header())
                    .assertStatus(401);
            Answer.get(url + "/auth", "Authorization", "Bearer " + token).assertStatus(401);
            assertThat(new App(url, "", null)
                            .post("introspect", form("token", token))
                            .json())
                    .containsEntry("cnf", Map.of("x5t#S256", Bank.ISSUED.thumbprint()));
        }
    }

    private static Answer post(App app, String form, String certificate) {
        return Answer.to(request(app, form, certificate));
    }

    private static HTTPRequest request(App app, String form, String certificate) {
        HTTPRequest request = app.form("access_token", form + "&client_id=" + app.id());
        request.setHeader("X-Client-Cert", certificate);
        return request;
    }
}
