package dev.jeton.system.clients;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.nimbusds.oauth2.sdk.ClientCredentialsGrant;
import com.nimbusds.oauth2.sdk.client.ClientInformationResponse;
import dev.jeton.system.harness.Node;
import dev.jeton.system.support.AdminApi;
import dev.jeton.system.support.Answer;
import dev.jeton.system.support.App;
import dev.jeton.system.support.Browser;
import dev.jeton.system.support.Race;
import dev.jeton.system.support.Shared;
import dev.jeton.system.support.WebApp;
import java.net.URLEncoder;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** RFC 7591 and RFC 7592. */
class RegistrationTest {
    private static final String REALM = "open-server";
    private static final String CALLBACK = "\"redirect_uris\":[\"" + WebApp.CALLBACK + "\"]";

    private final Node server = Shared.server();

    @Test
    void realmHasNoRegistrationUnlessItSaysSo() {
        Registration.attempt("server", null, "{" + CALLBACK + "}").assertError(404, "not_found");

        assertThat(discovery("server"))
                .doesNotContainKeys("registration_endpoint", "client_id_metadata_document_supported");
        assertThat(discovery(REALM))
                .containsEntry("registration_endpoint", server.realmUrl(REALM) + "/register")
                .containsEntry("client_id_metadata_document_supported", true);
    }

    @Test
    void clientGetsNoMoreThanThePolicyAndIsToldWhatItGot() throws Exception {
        Registration made = Registration.of(REALM, CALLBACK + """
                , "client_id": "chosen", "client_secret": "chosen", "skipConsent": true, "scope": "read write jeton-admin",
                "grant_types": ["authorization_code", "client_credentials", "password"], "response_types": ["code", "token"], "logo_uri": ""
                """);

        assertThat(ClientInformationResponse.parse(made.answer().http())
                        .getClientInformation()
                        .getSecret()
                        .getValue())
                .isNotEqualTo("chosen");
        assertThat(made.id()).isNotEqualTo("chosen");
        assertThat(made.answer().json())
                .doesNotContainKey("skipConsent")
                .containsAllEntriesOf(Map.of(
                        "scope",
                        "read",
                        "grant_types",
                        List.of("authorization_code"),
                        "response_types",
                        List.of("code"),
                        "token_endpoint_auth_method",
                        "client_secret_basic",
                        "registration_client_uri",
                        server.realmUrl(REALM) + "/register?client_id=" + made.id()));
        made.app().send(new ClientCredentialsGrant()).assertError(400, "unauthorized_client");
        String pushed =
                "response_type=code&nonce=n&redirect_uri=" + URLEncoder.encode(WebApp.CALLBACK.toString(), UTF_8);
        made.app().post("par", pushed + "&scope=write").assertError(400, "invalid_scope");
        made.app().post("par", pushed + "&resource=https://other.example").assertError(400, "invalid_target");
        made.app().post("par", pushed + "&resource=https://mcp.example").assertStatus(201);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            invalid_redirect_uri    | redirect_uris              | "client_name":"No redirect"
            invalid_redirect_uri    | redirect_uris              | "redirect_uris":"https://a.example/"
            invalid_redirect_uri    | redirect_uris              | "redirect_uris":[null]
            invalid_redirect_uri    | redirect_uris              | "redirect_uris":["http://a.example/"]
            invalid_redirect_uri    | redirect_uris              | "redirect_uris":["http://127.0.0.1.a.example/"]
            invalid_redirect_uri    | redirect_uris              | "redirect_uris":["https://bank.example@a.example/"]
            invalid_redirect_uri    | redirect_uris              | "redirect_uris":["https://bänk.example/"]
            invalid_redirect_uri    | redirect_uris              | "redirect_uris":["https://a.example/#x"]
            invalid_redirect_uri    | redirect_uris              | "redirect_uris":["https:a.example"]
            invalid_redirect_uri    | redirect_uris              | "redirect_uris":["JavaScript:alert(1)"]
            invalid_redirect_uri    | redirect_uris              | "redirect_uris":["/cb"]
            invalid_client_metadata | post_logout_redirect_uris  | CALLBACK,"post_logout_redirect_uris":["file:///a"]
            invalid_client_metadata | grant_types                | "grant_types":["client_credentials"]
            invalid_client_metadata | response_types             | CALLBACK,"response_types":["token"]
            invalid_client_metadata | scope                      | CALLBACK,"scope":"jeton-admin"
            invalid_client_metadata | scope                      | CALLBACK,"scope":["read"]
            invalid_client_metadata | client_name                | CALLBACK,"client_name":7
            invalid_client_metadata | logo_uri                   | CALLBACK,"logo_uri":"javascript:alert(1)"
            invalid_client_metadata | token_endpoint_auth_method | CALLBACK,"token_endpoint_auth_method":"client_secret_jwt"
            invalid_client_metadata | jwks                       | CALLBACK,"token_endpoint_auth_method":"private_key_jwt"
            invalid_client_metadata | jwks                       | CALLBACK,"token_endpoint_auth_method":"private_key_jwt","jwks":{"keys":[{"kty":"oct","k":"AA"}]}
            invalid_client_metadata | jwks_uri                   | CALLBACK,"jwks_uri":"https://localhost/keys"
            invalid_client_metadata | subject_type               | CALLBACK,"subject_type":"transient"
            invalid_client_metadata | id_token_encrypted_response_alg | CALLBACK,"id_token_encrypted_response_alg":"RSA-OAEP"
            """)
    void invalidMetadataGetsItsRfcsErrorNamingTheFieldAndWritesNothing(String error, String field, String members) {
        AdminApi admin = AdminApi.of(server, REALM);
        String before = admin.get("/clients?limit=500").body();

        Answer refused = Registration.attempt(REALM, null, "{" + members.replace("CALLBACK", CALLBACK) + "}");

        assertThat(refused.assertError(400, error).text("error_description")).startsWith(field + ": ");
        assertThat(AdminApi.items(admin.get("/clients?limit=500"), "clients"))
                .allMatch(client -> before.contains((String) client.get("clientId")));
    }

    @Test
    void whatIsNoJsonOrTooLargeIsRefused() {
        Registration.attempt(REALM, null, "[").assertError(400, "invalid_client_metadata");
        String contacts = IntStream.range(0, 6)
                .mapToObj(i -> "\"" + i + "a".repeat(1_000) + "\"")
                .collect(Collectors.joining(","));

        assertThat(Registration.attempt(REALM, null, "{" + CALLBACK + ",\"contacts\":[" + contacts + "]}")
                        .text("error_description"))
                .isEqualTo("contacts: with it, the metadata exceeds the limit of 5 KiB.");
    }

    @Test
    void clientReadsReplacesAndDeletesItselfWithItsOwnTokenAlone() {
        Registration mine = Registration.of(REALM, CALLBACK + ",\"client_name\":\"Mine\",\"contacts\":[\"me\"]");
        String url = mine.answer().text("registration_client_uri");
        String othersToken = Registration.of(REALM, CALLBACK).answer().text("registration_access_token");
        WebApp web = new WebApp(mine.app());
        String access = web.redeem(
                        new Browser(server).open(web.url()).logIn("alice").allow())
                .tokens()
                .access();
        for (String method : List.of("GET", "PUT", "DELETE")) {
            Stream.of(null, othersToken, access, mine.app().secret())
                    .forEach(
                            token -> Registration.call(method, url, token, "{}").assertError(401, "invalid_token"));
        }
        Registration.call("GET", url.replace(mine.id(), "web"), othersToken, null)
                .assertError(401, "invalid_token");
        assertThat(mine.manage("GET", null).assertOk().json())
                .containsEntry("client_name", "Mine")
                .doesNotContainKey("client_secret");

        mine.manage("PUT", "{" + CALLBACK + "}").assertError(400, "invalid_client_metadata");
        mine.replace(CALLBACK + ",\"client_secret\":\"chosen\"").assertError(400, "invalid_client_metadata");
        mine.replace(Registration.PUBLIC_APP).assertError(400, "invalid_client_metadata");
        assertThat(mine.replace("\"redirect_uris\":[\"myapp://cb\"]").assertOk().json())
                .doesNotContainKeys("client_name", "contacts");
        assertThat(new Browser(server).open(web.url()).page().body()).contains("not registered");
        assertThat(mine.app().isActive(access)).isTrue();

        mine.manage("DELETE", null).assertStatus(204);
        mine.manage("GET", null).assertError(401, "invalid_token");
        assertThat(new App(server, REALM, "api").isActive(access)).isFalse();
    }

    @Test
    void administratorCanDisableAStrangerAndCannotMakeItMore() {
        Registration stranger = Registration.of(REALM, Registration.PUBLIC_APP);
        AdminApi admin = AdminApi.of(server, REALM);
        String route = "/clients/" + stranger.id();
        Answer read = admin.get(route).assertOk();
        assertThat(read.json()).containsEntry("source", "registration").containsKey("expires");

        admin.send("patch", route, "{\"skipConsent\":true}").assertError(409, "conflict");
        admin.send("put", route, read.body().replace("\"disabled\":false", "\"disabled\":true"))
                .assertOk();

        stranger.manage("DELETE", null).assertError(403, "access_denied");
        assertThat(new Browser(server)
                        .open(new WebApp(stranger.app()).url())
                        .page()
                        .body())
                .contains("client_id is not known");
    }

    @Test
    void closedRegistrationNeedsATokenWithItsScopeAndHasNoLimitByAddress() {
        App portal = new App(server, "invited", "portal");
        String service = "{\"grant_types\":[\"client_credentials\"]}";

        assertThat(Registration.attempt("invited", null, service)
                        .assertStatus(401)
                        .header("WWW-Authenticate"))
                .isEqualTo("Bearer");
        Registration.attempt("invited", portal.token("read"), service).assertError(403, "insufficient_scope");
        for (int i = 0; i < 2; i++) {
            Answer made = Registration.attempt("invited", portal.token("dynamic_client_registration"), service)
                    .assertStatus(201);
            App app = new Registration(server, "invited", made).app();
            assertThat(app.introspect(app.token("read")).text("scope")).isEqualTo("read");
            assertThat(AdminApi.of(server, "invited")
                            .get("/clients/" + app.id())
                            .json())
                    .containsEntry("updatedBy", "invited/client/portal")
                    .doesNotContainKey("expires");
        }
    }

    @Test
    void openRegistrationIsLimitedInTotalAndByAddressAndUnusedClientsExpire() {
        String json = "{" + Registration.PUBLIC_APP + "}";
        AdminApi admin = AdminApi.of(server, "cramped");
        Registration.of("cramped", Registration.PUBLIC_APP);

        assertThat(Race.of(
                        8, runner -> Registration.attempt("cramped", null, json).status()))
                .containsOnly(201, 429)
                .filteredOn(status -> status == 201)
                .hasSize(2);
        await().until(() -> AdminApi.items(admin.get("/clients"), "clients").isEmpty());
        Registration.of("cramped", Registration.PUBLIC_APP);
        Shared.assertRefused(() -> Registration.attempt("cramped", null, json), 429, "slow_down", "registration_rate");
    }

    private Map<String, Object> discovery(String realm) {
        return Answer.get(server.realmUrl(realm) + "/.well-known/oauth-authorization-server")
                .json();
    }
}
