package dev.jeton.system.identity;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jwt.SignedJWT;
import com.unboundid.ldap.sdk.Modification;
import com.unboundid.ldap.sdk.ModificationType;
import dev.jeton.schemas.Topics;
import dev.jeton.system.harness.Child;
import dev.jeton.system.harness.Product;
import dev.jeton.system.support.AdminApi;
import dev.jeton.system.support.Answer;
import dev.jeton.system.support.App;
import dev.jeton.system.support.Browser;
import dev.jeton.system.support.Kafka;
import dev.jeton.system.support.Realms;
import dev.jeton.system.support.WebApp;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Claims that are copied from the user, or computed. */
class ClaimsTest {
    private final Company company = Company.get();

    @ParameterizedTest
    @ValueSource(strings = {"server", "signed"})
    void claimsReachTokensAndARefreshComputesThemAgain(String realm) throws Exception {
        String dn = company.add("mover-" + realm, "private-group");
        App app = company.app(realm, "app");

        Answer first = app.tryLogIn("mover-" + realm, Realms.PASSWORD, "openid", "read", "write");
        company.join(dn, "promoted");
        String second = app.refresh(first.tokens().refresh(), "read").tokens().access();

        assertThat(company.claimsOf(realm, first.tokens().access()))
                .containsAllEntriesOf(Map.of(
                        "groups",
                        List.of("private-group"),
                        "tier",
                        "full",
                        "domain",
                        "corp.example",
                        "via",
                        "password"));
        assertThat(app.tokenInfo(second).json())
                .containsAllEntriesOf(Map.of(
                        "groups", List.of("private-group", "promoted"), "tier", "basic", "via", "refresh_token"));
        assertThat(SignedJWT.parse(first.text("id_token")).getJWTClaimsSet().getClaims())
                .containsEntry("tier", "full")
                .doesNotContainKeys("via", "groups");
        for (String topic : List.of(Topics.LOG, Topics.EVENTS, "jeton-cts-changelog")) {
            assertThat(Kafka.of(company.node).read(topic))
                    .isNotEmpty()
                    .noneMatch(record ->
                            record.value() != null && new String(record.value(), ISO_8859_1).contains("private-group"));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"server", "signed"})
    void missingInputLeavesAClaimOutAndNoUserCanClaimASecondFactor(String realm) {
        App app = company.app(realm, "app");

        assertThat(company.claimsOf(realm, app.token()))
                .containsEntry("tier", "basic")
                .doesNotContainKeys("groups", "domain");
        assertThat(company.claimsOf(realm, app.logIn("admin").access()))
                .containsEntry("groups", List.of("root"))
                .doesNotContainKeys("domain", "acr");
    }

    @ParameterizedTest
    @ValueSource(strings = {"server", "signed"})
    void conditionDecidesWhoMaySignInAndWhoMayGoOn(String realm) throws Exception {
        String name = "clerk-" + realm;
        String dn = company.add(name);
        App payroll = company.app(realm, "payroll");
        Browser browser =
                new Browser(company.node).open(new WebApp(payroll).url()).logIn(name);

        assertThat(browser.answered("error")).isEqualTo("access_denied");
        assertThat(browser.open(payroll.post("device/code", "").text("verification_uri_complete"))
                        .page()
                        .body())
                .contains("may not use this app");
        assertThat(company.reasonOf(payroll.tryLogIn(name, Realms.PASSWORD).assertError(400, "invalid_grant")))
                .isEqualTo("sign_in_condition");

        company.join(dn, "finance");
        WebApp web = new WebApp(payroll);
        String refresh = web.redeem(browser.open(web.url())).tokens().refresh();
        company.ldap.modify(
                "cn=finance,ou=groups,dc=example,dc=com", new Modification(ModificationType.DELETE, "member", dn));

        payroll.refresh(refresh).assertError(400, "invalid_grant");
        assertThat(payroll.isActive(payroll.token()))
                .as("the client's own token")
                .isTrue();
    }

    @ParameterizedTest
    @ValueSource(strings = {"server", "signed"})
    void tokenPastTheLimitIsRefusedAndItsRefreshTokenIsNotSpent(String realm) throws Exception {
        String dn = company.add("joiner-" + realm);
        App app = company.app(realm, "app");
        String refresh = app.logIn("joiner-" + realm).refresh();
        String huge = realm + "g".repeat(33_000);
        company.join(dn, huge);

        app.refresh(refresh).assertError(400, "invalid_request");
        company.node.process().awaitOutput("claims_too_large.*joiner-" + realm + ".*largest added claim is groups");

        company.ldap.delete("cn=" + huge + ",ou=groups,dc=example,dc=com");
        app.refresh(refresh).assertOk();
    }

    @ParameterizedTest
    @ValueSource(strings = {"server", "signed"})
    void previewShowsWhatTheTokenEndpointWouldIssue(String realm) {
        AdminApi admin = AdminApi.of(company.node, realm);
        String real =
                company.app(realm, "app").logIn("alice", "openid", "write").access();

        Answer preview = admin.send(
                        "post",
                        "/previews",
                        "{\"clientId\":\"app\",\"user\":\"alice\",\"scopes\":[\"openid\",\"write\"],\"grantType\":\"password\"}")
                .assertOk();

        assertThat(preview.json())
                .containsEntry("bytes", (long) real.length())
                .containsKey("idToken")
                .doesNotContainKey("refused");
        assertThat(preview.body())
                .contains("\"groups\":[\"finance\",\"staff\"]", "\"tier\":\"full\"")
                .doesNotContain("eyJ");
        assertThat(admin.send("post", "/previews", "{\"clientId\":\"payroll\",\"user\":\"upstream.corp:x\"}")
                        .json())
                .containsEntry(
                        "refused",
                        "The client's signInCondition refuses this user: something that it needs is missing.");
        admin.send("post", "/previews", "{\"clientId\":\"app\",\"user\":\"nobody\"}")
                .assertError(404, "not_found");
        admin.send("post", "/previews", "{\"clientId\":\"app\",\"scopes\":7}").assertError(400, "invalid_request");
    }

    @Test
    void commandPreviewsARunTimeClientWhichCanNameNoFile() {
        AdminApi admin = AdminApi.of(company.node, "signed");
        admin.create(
                "{\"clientId\":\"made\",\"computedClaims\":{\"n\":\"size(user.claims.groups)\",\"x\":\"workload.x\"},"
                        + AdminApi.SERVICE + "}");
        List<String> command = List.of(
                "token",
                "preview",
                "--realm",
                "signed",
                "--client",
                "made",
                "--user",
                "alice",
                "--config",
                "jeton.yaml",
                "--data-dir",
                "data");

        try (Child preview = Product.run(company.node.folder(), Realms.environment(), command)) {
            assertThat(preview.awaitExit()).as(preview.output()).isZero();
            assertThat(preview.output())
                    .containsPattern("Access token: client-side, \\d{3} bytes")
                    .contains("  n: 2\n", "Left out\n  x: ");
        }
        assertThat(admin.send(
                                "post",
                                "/clients",
                                "{\"clientId\":\"reader\",\"workloads\":[{\"issuer\":\"https://a.example\",\"subject\":\"s\",\"bearerTokenFile\":\"data/master.key\"}]}")
                        .assertError(400, "invalid_client_metadata")
                        .text("error_description"))
                .contains("only the configuration file can name a file");
    }
}
