package dev.jeton.system.clients;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.nimbusds.oauth2.sdk.ClientCredentialsGrant;
import dev.jeton.schemas.Topics;
import dev.jeton.system.harness.Node;
import dev.jeton.system.support.AdminApi;
import dev.jeton.system.support.Answer;
import dev.jeton.system.support.App;
import dev.jeton.system.support.EveryForm;
import dev.jeton.system.support.Form;
import dev.jeton.system.support.Pair;
import dev.jeton.system.support.Shared;
import dev.jeton.system.support.Signer;
import dev.jeton.system.support.Verifiers;
import dev.jeton.verifier.TokenVerifier;
import dev.jeton.verifier.Verification;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpRequest;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The clients of the admin API. */
class ClientApiTest {
    private final Node server = Shared.server();
    private final AdminApi admin = AdminApi.of(server, "server");

    @EveryForm
    void clientWorksOnceCreatedAndItsTokensEndWithItForGood(Form form) {
        AdminApi realm = AdminApi.of(server, form.realm());
        App api = Shared.app(form, "api");
        App app = realm.createService("passing");
        Pair tokens = app.refresh(app.logIn("alice").refresh()).tokens();
        assertThat(api.introspect(tokens.access()).json())
                .containsEntry("client_id", "passing")
                .containsEntry("level", 3L);

        realm.send("delete", "/clients/passing", null).assertStatus(204);

        app.refresh(tokens.refresh()).assertError(401, "invalid_client");
        realm.get("/clients/passing").assertError(404, "not_found");
        App namesake = realm.createService("passing");
        assertThat(List.of(api.isActive(tokens.access()), api.isActive(namesake.token())))
                .containsExactly(false, true);
        namesake.refresh(tokens.refresh()).assertError(400, "invalid_grant");
        app.send(new ClientCredentialsGrant()).assertError(401, "invalid_client");
    }

    @Test
    void disabledClientAndItsTokensAreRefusedEverywhereUntilItIsEnabled() throws IOException {
        AdminApi signed = AdminApi.of(server, "signed");
        App app = signed.createService("resting");
        Pair tokens = app.logIn("alice");
        try (TokenVerifier verifier = Verifiers.ready(Verifiers.of(app.base()))) {
            signed.send("patch", "/clients/resting", "{\"disabled\":true}").assertOk();
            signed.send("put", "/clients/resting", "{\"name\":\"Edited\"," + AdminApi.SERVICE + "}")
                    .assertOk();

            app.refresh(tokens.refresh()).assertError(401, "invalid_client");
            assertThat(signed.inspect(tokens.access()).text("reason")).isEqualTo("suspended");
            Verifiers.awaitRevoked(verifier, tokens.access());

            signed.send("patch", "/clients/resting", "{\"disabled\":false}").assertOk();

            assertThat(app.isActive(app.refresh(tokens.refresh()).tokens().access()))
                    .isTrue();
            await().until(() -> verifier.verify(tokens.access()) instanceof Verification.Valid);
        }
    }

    @Test
    void editCountsOnlyForTheRevisionThatWasReadAndKeepsTheSecret() {
        App app = admin.createService("edited");
        Answer read = admin.get("/clients/edited").assertOk();
        assertThat(read.json()).doesNotContainKey("secret").containsEntry("updatedBy", "root/client/ops");

        Answer saved = admin.send(
                        "put",
                        "/clients/edited",
                        read.body().replace("[\"read\"]", "\"write\""),
                        "If-Match",
                        read.header("ETag"))
                .assertOk();

        app.send(new ClientCredentialsGrant(), "read").assertError(400, "invalid_scope");
        assertThat(app.isActive(app.token("write"))).isTrue();
        for (String method : List.of("put", "patch", "delete")) {
            admin.send(method, "/clients/edited", "{}", "If-Match", read.header("ETag"))
                    .assertError(412, "precondition_failed");
        }
        assertThat(admin.send("patch", "/clients/edited", "{\"scopes\":null}", "If-Match", "W/" + saved.header("ETag"))
                        .assertOk()
                        .json())
                .containsKey("grantTypes")
                .doesNotContainKey("scopes");
        admin.send("patch", "/clients/edited", "{\"public\":true,\"grantTypes\":[]}")
                .assertError(400, "invalid_client_metadata");
    }

    @Test
    void previousSecretWorksForItsTimeAndShowsItsLastUse() {
        App first = admin.createService("rotated");
        App second = rotate("{\"previousValidFor\":\"1h\"}");
        second.token();
        assertThat(admin.get("/clients/rotated").json())
                .containsKey("previousSecretExpires")
                .doesNotContainKey("previousSecretLastUsed");

        first.token();
        await().until(() -> admin.get("/clients/rotated").json().containsKey("previousSecretLastUsed"));
        rotate(null);
        assertThat(first.isActive(first.token()))
                .as("after a rotation that was repeated")
                .isTrue();
        App brief = rotate("{\"previousValidFor\":2}");
        await().until(() -> first.send(new ClientCredentialsGrant()).status() == 401);
        App last = rotate("{\"previousValidFor\":0}");

        brief.send(new ClientCredentialsGrant()).assertError(401, "invalid_client");
        assertThat(last.isActive(last.token())).isTrue();
        admin.send("post", "/clients/rotated/secrets", "{\"previousValidFr\":0}")
                .assertError(400, "invalid_request");
    }

    @Test
    void secretIsMadeUnlessTheClientHasKeysOrIsPublicAndKafkaHasNone() {
        String chosen = "chosen " + UUID.randomUUID();
        App made = admin.createService("made");
        assertThat(admin.create("{\"clientId\":\"chooser\",\"Se-cret\":\"" + chosen + "\"," + AdminApi.SERVICE + "}")
                        .secret())
                .isNull();
        assertThat(admin.create("{\"clientId\":\"bare\",\"public\":true}").secret())
                .isNull();
        App keyed =
                admin.create("{\"clientId\":\"signer\",\"jwks\":" + Signer.KNOWN.jwks() + "," + AdminApi.SERVICE + "}");

        assertThat(keyed.secret()).isNull();
        keyed.post(
                        "access_token",
                        "grant_type=client_credentials",
                        Signer.KNOWN.sign(Signer.claims("signer", "signer", keyed.base(), 0)))
                .assertOk();
        new App(made.base(), "chooser", chosen).token();
        admin.send("post", "/clients/bare/secrets", null).assertError(409, "conflict");
        assertThat(admin.send("patch", "/clients/signer", "{\"jwks\":null}")
                        .assertOk()
                        .text("secret"))
                .as("in place of its keys")
                .isNotEmpty();
        new App(made.base(), made.secret(), "made").post("access_token", "").assertError(401, "invalid_client");
        assertThat(Shared.kafka().read(Topics.CLIENTS).stream()
                        .filter(record -> record.value() != null)
                        .map(record -> new String(record.value(), UTF_8)))
                .anyMatch(text -> text.contains("chooser") && text.contains("$argon2id$"))
                .noneMatch(text -> text.contains(made.secret()) || text.contains(chosen));
        assertThat(server.process().output()).doesNotContain(made.secret(), chosen);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {}                                                            | clientId: it is missing
            {"clientId":7}                                                | clientId: expected a text
            {"clientId":"upstream:x"}                                     | clientId:
            {"clientId":".."}                                             | clientId:
            {"clientId":"bad","scope":["a"]}                              | scope: this key is not known. Did you mean scopes?
            {"clientId":"bad","scopes":{"a":1}}                           | scopes: expected a list
            {"clientId":"bad","redirectUris":["javascript:alert(1)"]}     | redirectUris:
            {"clientId":"bad","public":true,"grantTypes":"client_credentials"} | grantTypes: a public client cannot
            {"clientId":"bad","public":true,"secret":"s"}                 | public:
            {"clientId":"bad","secretHash":"md5:x"}                       | secretHash:
            {"clientId":"bad","previousSecret":"s"}                       | previousSecret:
            {"clientId":"bad","accessTokenLifetime":"soon"}               | accessTokenLifetime:
            {"clientId":"bad","tokenClaims":{"sub":"x"}}                  | tokenClaims.sub:
            {"clientId":"bad","jwksUri":"http://keys.example/"}           | jwksUri:
            """)
    void invalidClientIsRefusedByItsKey(String json, String description) {
        assertThat(admin.send("post", "/clients", json)
                        .assertError(400, "invalid_client_metadata")
                        .text("error_description"))
                .startsWith(description);
        admin.get("/clients/bad").assertStatus(404);
    }

    @Test
    void textStaysTextAndAnyIdHasARoute() {
        Answer made = admin.send(
                        "post",
                        "/clients",
                        "{\"clientId\":\"https://a.example/b c+%\",\"name\":\"${SECRET} ${file:/etc/hostname}\"}")
                .assertStatus(201);

        assertThat(admin.get(made.header("Location").replaceFirst(".*/realms/server", ""))
                        .assertOk()
                        .json())
                .containsEntry("clientId", "https://a.example/b c+%")
                .containsEntry("name", "${SECRET} ${file:/etc/hostname}");
    }

    @Test
    void clientOfTheFileIsShownAndCannotBeChanged() {
        assertThat(admin.get("/clients/odd%20id").assertOk().json())
                .containsEntry("source", "file")
                .containsEntry("scopes", List.of("read", "write"));

        admin.send("post", "/clients", "{\"clientId\":\"app\"}").assertError(409, "conflict");
        admin.send("post", "/clients/app/secrets", null).assertError(409, "conflict");
        Stream.of("put", "patch", "delete")
                .forEach(method -> admin.send(method, "/clients/app", "{}").assertError(409, "conflict"));
    }

    @Test
    void listingIsPagedAndSearchedAcrossTheFileAndTheRegistry() {
        admin.create("{\"clientId\":\"a-partner\"}");
        admin.create("{\"clientId\":\"zz\",\"name\":\"Second PARTNER\"}");

        List<Map<String, Object>> found = new ArrayList<>();
        for (String cursor = ""; cursor != null; ) {
            Answer page = admin.get("/clients?search=Partner&limit=1&cursor=" + cursor);
            found.addAll(AdminApi.items(page, "clients"));
            cursor = page.text("cursor");
        }

        assertThat(found).extracting("clientId").containsExactly("a-partner", "partner", "zz");
    }

    @Test
    void realmsOwnAdministratorCannotReachOtherRealmsThroughAClient() {
        AdminApi local =
                new AdminApi(server, "server", Shared.app(Form.SERVER, "ops").token());
        String spy = "{\"clientId\":\"spy\",\"scopes\":[\"am-introspect-all-tokens-any-realm\"]}";

        local.send("post", "/clients", spy).assertError(403, "access_denied");
        admin.create(spy);
        local.send("post", "/clients/spy/secrets", null).assertError(403, "access_denied");
        for (String edit : List.of("{\"secret\":\"my own\",\"scopes\":[]}", "{\"disabled\":false}")) {
            local.send("patch", "/clients/spy", edit).assertError(403, "access_denied");
        }
        local.send("delete", "/clients/spy", null).assertError(403, "access_denied");
    }

    @Test
    void eachChangeIsOneEventWithWhoMadeIt() {
        admin.createService("audited");
        admin.send("patch", "/clients/audited", "{\"name\":\"A\",\"disabled\":true}")
                .assertOk();
        admin.send("patch", "/clients/audited", "{\"name\":\"A\"}").assertOk();
        admin.send("delete", "/clients/audited", null).assertStatus(204);

        await().untilAsserted(() -> assertThat(AdminApi.items(admin.get("/activity"), "events"))
                .filteredOn(event -> "audited".equals(event.get("clientId")))
                .allMatch(event -> event.get("actor").equals("root/client/ops"))
                .extracting(event -> event.getOrDefault("changes", event.get("type")))
                .containsExactly("cut_off", List.of("deleted"), List.of("updated", "disabled"), List.of("created")));
    }

    @Test
    void listedOriginCountsForAPreflight() {
        admin.create("{\"clientId\":\"page\",\"public\":true,\"allowedOrigins\":[\"https://Made.Example\"]}");
        admin.get("/clients/page").assertOk();
        HttpRequest.Builder preflight = HttpRequest.newBuilder(URI.create(server.realmUrl("server") + "/access_token"))
                .method("OPTIONS", HttpRequest.BodyPublishers.noBody())
                .header("Origin", "https://made.example");

        assertThat(Answer.to(preflight).header("Access-Control-Allow-Origin")).isEqualTo("https://made.example");
        admin.send("delete", "/clients/page", null).assertStatus(204);
        assertThat(Answer.to(preflight).header("Access-Control-Allow-Origin")).isNull();
    }

    private App rotate(String json) {
        return new App(
                server.realmUrl("server"),
                "rotated",
                admin.send("post", "/clients/rotated/secrets", json).assertOk().text("secret"));
    }
}
