package dev.jeton.system.identity;

import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.JOSEObjectType;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import dev.jeton.system.support.Answer;
import dev.jeton.system.support.Signer;
import dev.jeton.system.support.Stub;
import dev.jeton.system.support.StubProvider;
import java.util.Date;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The identity assertion grant (ID-JAG), from a stand-in provider. */
class IdentityAssertionTest {
    private static final StubProvider PARTNER = new StubProvider("/partner");
    private final Company company = Company.get();

    @BeforeAll
    static void describeProvider() {
        PARTNER.publish(Map.of());
    }

    @ParameterizedTest
    @ValueSource(strings = {"server", "signed"})
    void clientGetsWhatTheProviderGrantedAndMayPresentItAgain(String realm) {
        SignedJWT grant = sign(Signer.KNOWN, claims(realm));

        Answer whole = present(realm, grant, "").assertOk();
        Answer narrowed = present(realm, grant, "&scope=read").assertOk();

        assertThat(whole.json())
                .containsEntry("scope", "read write")
                .containsEntry("resource", "https://mcp.example")
                .doesNotContainKey("refresh_token");
        assertThat(company.claimsOf(realm, narrowed.tokens().access()))
                .containsAllEntriesOf(Map.of(
                        "subname",
                        "upstream.partner:U0194",
                        "scope",
                        "read",
                        "aud",
                        List.of("https://mcp.example"),
                        "amr",
                        List.of("mfa"),
                        "domain",
                        "partner.example"))
                .doesNotContainKey("auth_time");
    }

    @Test
    void requestCannotWidenIt() {
        present("server", sign(Signer.KNOWN, claims("server").claim("scope", "read")), "&scope=write")
                .assertError(400, "invalid_scope");
        present("server", sign(Signer.KNOWN, claims("server").claim("resource", "https://other.example")), "")
                .assertError(400, "invalid_target");
        present("server", sign(Signer.KNOWN, claims("server").claim("resource", null)), "&resource=https://mcp.example")
                .assertError(400, "invalid_target");
    }

    @Test
    void assertionThatIsNotForThisClientServerOrUserIsRefused() {
        assertRefused(sign(Signer.KNOWN, claims("server").claim("client_id", "app")), "assertion_client_id");
        assertRefused(sign(Signer.KNOWN, claims("signed")), "assertion_audience");
        assertRefused(sign(Signer.KNOWN, claims("server").claim("tenant", "theirs")), "upstream_claims");
        assertRefused(sign(Signer.KNOWN, claims("server").issuer(Stub.url() + "/corp")), "assertion_issuer");
        assertRefused(sign(Signer.KNOWN, claims("server").expirationTime(new Date(0))), "assertion_time");
        assertRefused(sign(Signer.KNOWN, claims("server").claim("cnf", Map.of("jkt", "x"))), "dpop_key");
        assertRefused(sign(Signer.create(), claims("server")), "assertion_signature");
        // Without the type, it could be an ID token.
        assertRefused(Signer.KNOWN.sign(claims("server")), "assertion_issuer");
    }

    @Test
    void issuerOfTheClientsOwnVouchesOnlyForItsListedUsers() {
        JWTClaimsSet.Builder claims = claims("server").issuer("https://idp.example");

        assertRefused(sign(Signer.KNOWN, claims), "assertion_subject");
        assertRefused(sign(Signer.create(), claims.subject("admin")), "assertion_signature");
        present("server", sign(Signer.KNOWN, claims), "").assertOk();
    }

    private JWTClaimsSet.Builder claims(String realm) {
        return Signer.claims(PARTNER.issuer(), "U0194", company.node.realmUrl(realm), 0)
                .claim("client_id", "agent")
                .claim("scope", "read write admin")
                .claim("resource", "https://mcp.example")
                .claim("tenant", "ours")
                .claim("amr", List.of("mfa"))
                .claim("email", "u@partner.example");
    }

    private static SignedJWT sign(Signer signer, JWTClaimsSet.Builder claims) {
        return signer.sign(
                new JWSHeader.Builder(JWSAlgorithm.ES256).type(new JOSEObjectType("oauth-id-jag+jwt")), claims);
    }

    private Answer present(String realm, SignedJWT grant, String more) {
        return company.app(realm, "agent")
                .post(
                        "access_token",
                        "grant_type=urn:ietf:params:oauth:grant-type:jwt-bearer&assertion=" + grant.serialize() + more);
    }

    private void assertRefused(SignedJWT grant, String reason) {
        assertThat(company.reasonOf(present("server", grant, "").assertError(400, "invalid_grant")))
                .isEqualTo(reason);
    }
}
