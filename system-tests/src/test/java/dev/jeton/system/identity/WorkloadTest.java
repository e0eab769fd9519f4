package dev.jeton.system.identity;

import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.oauth2.sdk.ResourceOwnerPasswordCredentialsGrant;
import com.nimbusds.oauth2.sdk.auth.Secret;
import dev.jeton.system.support.Answer;
import dev.jeton.system.support.App;
import dev.jeton.system.support.Signer;
import dev.jeton.system.support.Stub;
import dev.jeton.system.support.StubProvider;
import java.time.Duration;
import java.time.Instant;
import java.util.Date;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Tokens in the shapes that each platform's documentation gives, from a stand-in issuer. No real platform is used. */
class WorkloadTest {
    private static final Signer AUTHORITY = Signer.create();
    private final Company company = Company.get();

    @BeforeAll
    static void publishKeys() {
        new StubProvider("/actions").publish(Map.of());
        Stub.serve(
                "/bundle",
                "{\"spiffe_sequence\":1,\"keys\":[" + withUse(Signer.KNOWN, "jwt-svid") + ","
                        + withUse(AUTHORITY, "x509-svid") + "]}");
    }

    @ParameterizedTest
    @ValueSource(strings = {"server", "signed"})
    void podUsesItsTokenAgainAndAgainAndItsClaimsCanBeComputedWith(String realm) {
        for (int i = 0; i < 2; i++) {
            assertThat(company.claimsOf(
                            realm,
                            present(realm, "pod", Signer.KNOWN, pod(realm))
                                    .tokens()
                                    .access()))
                    .containsAllEntriesOf(Map.of("client_id", "pod", "sub", "(age!pod)", "namespace", "ci"));
        }
        new App(company.node.realmUrl(realm), "pod", null)
                .send(new ResourceOwnerPasswordCredentialsGrant("a", new Secret("b")))
                .assertError(401, "invalid_client");
    }

    @Test
    void actionsJobIsMatchedByClaimsOrBySubjectAndNeedsNoClientId() {
        JWTClaimsSet.Builder discovered = job().issuer(Stub.url() + "/actions").claim("repository_id", "9");

        assertThat(Stream.of(job(), discovered))
                .allMatch(token -> company.claimsOf(
                                "server",
                                present("server", "", Signer.KNOWN, token)
                                        .tokens()
                                        .access())
                        .get("client_id")
                        .equals("pipeline"));
    }

    @Test
    void spiffeIdentityNeedsNoIssuerAndOnlyTheBundlesJwtKeysCount() {
        JWTClaimsSet.Builder svid = new JWTClaimsSet.Builder()
                .subject("spiffe://example.org/billing")
                .audience(company.node.realmUrl("server"))
                .expirationTime(Date.from(Instant.now().plusSeconds(300)));

        present("server", "mesh", Signer.KNOWN, svid).assertOk();
        assertRefused("mesh", AUTHORITY, svid, "assertion_signature");
        assertRefused("mesh", Signer.KNOWN, svid.subject("spiffe://example.org.evil/billing"), "workload_issuer");
    }

    @Test
    void tokenOfAnotherWorkloadOrForAnotherServerIsRefused() {
        String issuer = company.node.realmUrl("server");

        assertRefused(
                "pod", Signer.KNOWN, pod("server").audience("https://kubernetes.default.svc"), "assertion_audience");
        assertRefused("pod", Signer.KNOWN, pod("server").audience(List.of(issuer, "vault")), "assertion_audience");
        assertRefused("pod", Signer.KNOWN, pod("signed"), "assertion_audience");
        assertRefused("pod", Signer.KNOWN, pod("server").expirationTime(null), "assertion_time");
        assertRefused(
                "pod",
                Signer.KNOWN,
                pod("server").subject("system:serviceaccount:ci-fans:deployer"),
                "workload_not_listed");
        assertRefused("pod", Signer.KNOWN, pod("server").claim("kubernetes.io", "deployer"), "workload_not_listed");
        assertRefused("pod", Signer.create(), pod("server"), "assertion_signature");
        assertRefused("pipeline", Signer.KNOWN, pod("server"), "workload_issuer");
        assertRefused("pipeline", Signer.KNOWN, job().claim("repository_id", "4567"), "workload_not_listed");
        assertRefused("pipeline", Signer.KNOWN, job().claim("ref", "refs/heads/fork"), "workload_not_listed");
        assertRefused("app", Signer.KNOWN, job(), "assertion_of_another_client");
    }

    // A projected service account token, which can last a year, and had no jti before Kubernetes 1.30.
    private JWTClaimsSet.Builder pod(String realm) {
        return Signer.claims(
                        "https://kubernetes.default.svc",
                        "system:serviceaccount:ci:deployer",
                        company.node.realmUrl(realm),
                        -3_000)
                .jwtID(null)
                .expirationTime(Date.from(Instant.now().plus(Duration.ofDays(365))))
                .claim(
                        "kubernetes.io",
                        Map.of(
                                "namespace",
                                "ci",
                                "pod",
                                Map.of("name", "deployer-1", "uid", "1"),
                                "serviceaccount",
                                Map.of("name", "deployer", "uid", "2")));
    }

    private JWTClaimsSet.Builder job() {
        return Signer.claims(
                        "https://token.actions.githubusercontent.com",
                        "repo:octo-org/octo-repo:ref:refs/heads/main",
                        company.node.realmUrl("server"),
                        0)
                .claim("repository", "octo-org/octo-repo")
                .claim("repository_id", "456")
                .claim("repository_owner_id", "65")
                .claim("ref", "refs/heads/main");
    }

    private Answer present(String realm, String client, Signer signer, JWTClaimsSet.Builder token) {
        return company.app(realm, "app")
                .post("access_token", "grant_type=client_credentials&client_id=" + client, signer.sign(token));
    }

    private void assertRefused(String client, Signer signer, JWTClaimsSet.Builder token, String reason) {
        assertThat(company.reasonOf(present("server", client, signer, token).assertError(401, "invalid_client")))
                .isEqualTo(reason);
    }

    private static String withUse(Signer signer, String use) {
        return signer.key().toPublicJWK().toJSONString().replaceFirst("\\{", "{\"use\":\"" + use + "\",");
    }
}
