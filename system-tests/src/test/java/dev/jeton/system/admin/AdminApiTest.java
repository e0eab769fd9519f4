package dev.jeton.system.admin;

import static dev.jeton.system.support.AdminApi.items;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.jeton.system.harness.Node;
import dev.jeton.system.support.AdminApi;
import dev.jeton.system.support.Answer;
import dev.jeton.system.support.App;
import dev.jeton.system.support.Browser;
import dev.jeton.system.support.EveryForm;
import dev.jeton.system.support.Form;
import dev.jeton.system.support.Pair;
import dev.jeton.system.support.Shared;
import dev.jeton.system.support.Verifiers;
import dev.jeton.system.support.WebApp;
import dev.jeton.verifier.TokenVerifier;
import dev.jeton.verifier.Verification;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class AdminApiTest {
    private final Node server = Shared.server();
    private final AdminApi admin = AdminApi.of(server, "server");
    private final App app = Shared.app(Form.SERVER, "app");

    static Stream<String> routes() {
        return AdminApi.routes();
    }

    @ParameterizedTest
    @MethodSource("routes")
    void everyRouteRefusesAllButTheRealmsAdministrators(String route) {
        App ops = Shared.app(Form.SERVER, "ops");
        String bystander = app.token();
        String revoked = ops.token();
        ops.revoke(revoked).assertOk();
        String[] parts = route.replace("{clientId}", "app")
                .replace("{id}", grantOf(app, bystander))
                .split(" ", 2);
        Function<String, Answer> as = token -> new AdminApi(server, "server", token)
                .send(parts[0], parts[1], parts[0].equals("post") ? "{\"all\":true}" : null);

        Shared.assertRefused(() -> as.apply(null), 401, "invalid_token", "no_token");
        Shared.assertRefused(() -> as.apply(revoked), 401, "invalid_token", "token_revoked");
        Shared.assertRefused(() -> as.apply(ops.token("read")), 403, "insufficient_scope", "scope_missing");
        Shared.assertRefused(
                () -> as.apply(Shared.app(Form.SIGNED, "ops").token()), 401, "invalid_token", "other_realm");
        Shared.assertRefused(() -> as.apply(ops.logIn("boss").access()), 403, "access_denied", "not_an_administrator");
        Shared.assertRefused(
                () -> as.apply(new App(server, "root", "ops").logIn("boss").refresh()),
                401,
                "invalid_token",
                "wrong_kind");
        assertThat(app.isActive(bystander)).isTrue();
    }

    @Test
    void realmsOwnTokenAdministersItAndRootsAdministersAll() {
        Answer own =
                new AdminApi(server, "signed", Shared.app(Form.SIGNED, "ops").token()).get("");
        Answer root = new AdminApi(
                        server,
                        "signed",
                        new App(server, "root", "ops").logIn("boss").access())
                .get("/");

        assertThat(own.json()).containsEntry("actor", "signed/client/ops").containsEntry("realms", List.of("signed"));
        assertThat(root.text("actor")).isEqualTo("root/user/boss");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "{}",
                "null",
                "[]",
                "{\"subject\":\"alice\",\"clientId\":\"app\"}",
                "{\"all\":false}",
                "{\"all\":\"true\"}",
                "{\"all\":true,\"subject\":null}",
                "{\"all\":true,\"dryRun\":true}",
                "{\"subject\":\"\"}",
                "{\"subject\":[\"alice\"]}",
                "{\"subject\":\"bob\",\"subject\":\"alice\"}",
                "{\"subject\":\"alice\"} {}",
                "{\"client_id\":\"app\"}",
                "{\"subject\":\"app\"}",
                "{\"subject\":\"(age!app)\"}",
                "{\"grantId\":\"nonsense\"}"
            })
    void ambiguousRevocationIsRefusedAndRevokesNothing(String body) {
        String token = app.logIn("alice").access();

        admin.revoke(body).assertError(400, "invalid_request");

        assertThat(app.isActive(token)).isTrue();
    }

    @EveryForm
    void revokedUserLosesTokensCodesAndLoginsAndCanStartAgainAtOnce(Form form) throws IOException {
        App client = Shared.app(form, "app");
        WebApp web = new WebApp(Shared.app(form, "web"));
        Pair earlier = client.logIn("dismissed");
        String bystander = client.logIn("alice").access();
        Browser browser = new Browser(server).open(web.url()).logIn("dismissed");

        Answer answer = AdminApi.of(server, form.realm())
                .revoke("\uFEFF{\"subject\":\"(usr!dismissed)\"}\r\n")
                .assertOk();
        String later = client.logIn("dismissed").access();

        assertThat(answer.json()).containsEntry("subject", "dismissed").containsEntry("matched", true);
        assertThat(Stream.of(earlier.access(), later, bystander).map(client::isActive))
                .containsExactly(false, true, true);
        client.refresh(earlier.refresh()).assertError(400, "invalid_grant");
        web.redeem(browser).assertError(400, "invalid_grant");
        assertThat(browser.open(web.url()).title()).isEqualTo("Sign in");
    }

    @Test
    void revokedClientAndRealmReachOfflineVerifiersAndSpareOthers() throws IOException {
        App doomed = Shared.app(Form.SIGNED, "doomed");
        AdminApi signed = AdminApi.of(server, "signed");
        List<String> tokens = List.of(doomed.token(), doomed.logIn("alice").access());
        String sameRealm = Shared.app(Form.SIGNED, "app").token();
        String otherRealm = Shared.app(Form.SERVER, "doomed").token();

        try (TokenVerifier verifier = Verifiers.ready(Verifiers.of(doomed.base()))) {
            signed.revoke("{\"clientId\":\"doomed\"}").assertOk();
            tokens.forEach(token -> Verifiers.awaitRevoked(verifier, token));
            assertThat(tokens).noneMatch(doomed::isActive);
            assertThat(verifier.verify(sameRealm)).isInstanceOf(Verification.Valid.class);

            signed.revoke("{\"all\":true}").assertOk();
            Verifiers.awaitRevoked(verifier, sameRealm);
            assertThat(verifier.verify(doomed.token())).isInstanceOf(Verification.Valid.class);
        }
        assertThat(Shared.app(Form.SERVER, "doomed").isActive(otherRealm)).isTrue();
        assertThat(items(signed.get("/grants/" + signed.inspect(sameRealm).text("grantId")), "history"))
                .extracting(event -> event.get("type") + " " + event.get("actor"))
                .containsExactly("issued null", "cut_off root/client/ops");
    }

    @EveryForm
    void grantShowsWhatHappenedToItAndWhoEndedIt(Form form) {
        App client = Shared.app(form, "app");
        AdminApi api = AdminApi.of(server, form.realm());
        Pair first = client.logIn("bob");
        Pair second = client.refresh(first.refresh()).tokens();
        String grant = grantOf(client, second.access());
        assertThat(api.inspect(first.refresh()).text("reason")).isEqualTo("spent");
        assertThat(api.inspect("Bearer " + second.access()).json())
                .containsEntry("active", true)
                .containsKey("claims");

        AdminApi.of(server, "root").revoke("{\"grantId\":\"" + grant + "\"}").assertError(404, "not_found");
        api.revoke("{\"grantId\":\"" + grant + "\"}").assertOk();

        Answer shown = api.get("/grants/" + grant);
        assertThat(shown.json())
                .containsEntry("status", "revoked")
                .containsEntry("subject", "bob")
                .containsEntry("began", "password");
        assertThat(items(shown, "history")).extracting("type").containsExactly("issued", "redeemed", "grant_revoked");
        assertThat(items(shown, "history").get(2))
                .containsEntry("actor", "root/client/ops")
                .containsEntry("reason", "administrator");
        assertThat(api.inspect(second.access()).json())
                .containsEntry("active", false)
                .containsEntry("reason", "grant_revoked");
        assertThat(shown.body()).doesNotContain(first.refresh(), second.access());
    }

    @Test
    void inspectorHidesOtherRealmsTokens() {
        AdminApi signed =
                new AdminApi(server, "signed", Shared.app(Form.SIGNED, "ops").token());

        assertThat(signed.inspect(app.token()).json())
                .isEqualTo(signed.inspect("nonsense").json())
                .containsEntry("reason", "unknown");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "subject=bob&clientId=app",
                "subject=bob&limit=0",
                "subject=bob&limit=501",
                "subject=bob&limit=x",
                "subject=bob&cursor=x",
                "user=bob"
            })
    void badListingIsRefused(String query) {
        admin.get("/grants?" + query).assertError(400, "invalid_request");
    }

    @Test
    void misspeltNameIsSaidToMatchNothing() {
        assertThat(admin.revoke("{\"subject\":\"Alice\"}").json()).containsEntry("matched", false);
        assertThat(items(admin.get("/grants?subject=Alice"), "grants")).isEmpty();
    }

    @Test
    void keysNodesAndActivityAreShown() {
        String grant = grantOf(app, app.token());

        assertThat(items(admin.get("/keys"), "keys"))
                .extracting("purpose")
                .containsExactly("access", "refresh", "encryption", "id");
        assertThat(items(admin.get("/nodes"), "nodes"))
                .containsExactly(Map.of("address", "127.0.0.1:" + server.internalPort(), "partitions", List.of(0L)));
        await().untilAsserted(() -> assertThat(items(admin.get("/activity"), "events"))
                .extracting(event -> event.get("grantId"))
                .contains(grant));
    }

    private static String grantOf(App client, String token) {
        return client.introspect(token).text("authGrantId");
    }
}
