package dev.jeton.system.fapi;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.crypto.ECDSAVerifier;
import com.nimbusds.jose.crypto.RSASSAVerifier;
import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.RSAKey;
import com.nimbusds.jose.jwk.gen.RSAKeyGenerator;
import com.nimbusds.jwt.SignedJWT;
import dev.jeton.system.harness.Node;
import dev.jeton.system.harness.Product;
import dev.jeton.system.support.AdminApi;
import dev.jeton.system.support.Answer;
import dev.jeton.system.support.App;
import dev.jeton.system.support.Browser;
import dev.jeton.system.support.Form;
import dev.jeton.system.support.Realms;
import dev.jeton.system.support.Shared;
import dev.jeton.system.support.Signer;
import java.net.URLEncoder;
import java.nio.file.Path;
import java.text.ParseException;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The server of {@code bank.yaml}. It starts when first wanted, and ends with the test run. */
final class Bank {
    static final ClientCertificate CA = ClientCertificate.selfSigned("CN=Bank CA");
    static final ClientCertificate ISSUED = CA.issue(ClientCertificate.SUBJECT, 1);
    static final ClientCertificate OWN = ClientCertificate.selfSigned("CN=own");
    static final RSAKey RSA = newRsaKey();
    static final int MTLS_PORT = Product.freePort();
    static final String PAYMENT =
            "{\"type\":\"payment\",\"instructedAmount\":{\"currency\":\"EUR\",\"amount\":\"12.50\"},\"creditorName\":\"<b>Shop</b>\"}";

    private static Node server;

    private Bank() {}

    static synchronized Node server() {
        if (server == null) {
            Path folder = Shared.folder("bank");
            Product.write(folder.resolve("ca.pem"), CA.pem());
            try {
                server = Realms.embedded(
                                folder,
                                Realms.resource("/bank.yaml")
                                        .replace("${MTLS_PORT}", "" + MTLS_PORT)
                                        .replace("${OWN_CERTIFICATE}", OWN.jwks())
                                        .replace(
                                                "${FAPI_JWKS}",
                                                new JWKSet(List.of(Signer.KNOWN.key(), RSA)).toString()))
                        .start()
                        .awaitReady();
            } catch (JOSEException e) {
                throw new AssertionError(e);
            }
        }
        return server;
    }

    static App app(Form form, String client) {
        return new App(server(), form.realm(), client);
    }

    /** One that has no secret. */
    static App keyed(String realm, String client) {
        return new App(server().realmUrl(realm), client, null);
    }

    static Browser browser() {
        return new Browser(server());
    }

    /** What an API is told of a token. */
    static Map<String, Object> introspect(Form form, String token) {
        return app(form, "api").introspect(token).assertOk().json();
    }

    static Answer userinfo(App app, String token) {
        return Answer.get(app.base() + "/userinfo", "Authorization", "Bearer " + token);
    }

    /** The claims of a JWT, once one of the realm's published keys has verified it. */
    static Map<String, Object> verified(App app, String jwt) {
        try {
            SignedJWT signed = SignedJWT.parse(jwt);
            JWK key = JWKSet.parse(Answer.get(app.base() + "/connect/jwk_uri").body())
                    .getKeyByKeyId(signed.getHeader().getKeyID());
            assertThat(signed.verify(
                            key instanceof RSAKey rsa ? new RSASSAVerifier(rsa) : new ECDSAVerifier(key.toECKey())))
                    .isTrue();
            return signed.getPayload().toJSONObject();
        } catch (ParseException | JOSEException e) {
            throw new AssertionError(jwt, e);
        }
    }

    /** Asserts the caller's error, and the exact reason that only the operator sees. */
    static void assertRefused(Answer answer, int status, String error, String reason) {
        String id = answer.assertError(status, error).header("Jeton-Error-Id");
        assertThat(AdminApi.of(server(), "root").get("/refusals/" + id).text("reason"))
                .as("%s", answer)
                .isEqualTo(reason);
    }

    /** A form or a query, from names and values. */
    static String form(Object... pairs) {
        return IntStream.range(0, pairs.length / 2)
                .mapToObj(i -> pairs[2 * i] + "=" + URLEncoder.encode(pairs[2 * i + 1].toString(), UTF_8))
                .collect(Collectors.joining("&"));
    }

    private static RSAKey newRsaKey() {
        try {
            return new RSAKeyGenerator(2048).keyID("rsa").generate();
        } catch (JOSEException e) {
            throw new AssertionError(e);
        }
    }
}
