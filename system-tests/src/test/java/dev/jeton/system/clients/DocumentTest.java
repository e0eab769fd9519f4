package dev.jeton.system.clients;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jeton.system.harness.Node;
import dev.jeton.system.support.AdminApi;
import dev.jeton.system.support.App;
import dev.jeton.system.support.Browser;
import dev.jeton.system.support.Shared;
import dev.jeton.system.support.Signer;
import dev.jeton.system.support.Stub;
import dev.jeton.system.support.WebApp;
import java.net.URI;
import java.net.URLEncoder;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Client ID metadata documents, from the tests' own server on loopback. */
class DocumentTest {
    private static final String REALM = "open-server";
    private static final String NAMED_APP = Registration.PUBLIC_APP + ",\"client_name\":\"App\"";

    private final Node server = Shared.server();

    /** Serves a document with these members and its own {@code client_id}, at a new URL. */
    static App publish(String realm, String members) {
        String path = "/documents/" + UUID.randomUUID();
        Stub.serve(path, "{\"client_id\":\"" + Stub.url() + path + "\"," + members + "}");
        return new App(Shared.server().realmUrl(realm), Stub.url() + path, null);
    }

    @Test
    void oneFetchServesAWholeSignInWhosePageNamesTheDocumentsHost() {
        WebApp web = new WebApp(publish(REALM, NAMED_APP));

        Browser browser = new Browser(server).open(web.url()).logIn("alice");

        assertThat(browser.page().body()).contains("described at <strong>127.0.0.1</strong>");
        web.redeem(browser.allow()).assertOk();
        assertThat(Stub.REQUESTED).containsOnlyOnce(URI.create(web.app().id()).getPath());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            client_name                | "redirect_uris":["https://app.example/"]
            redirect_uris              | "client_name":"App"
            redirect_uris              | "client_name":"App","redirect_uris":["http://app.example/"]
            client_secret              | "client_name":"App","redirect_uris":["https://app.example/"],"client_secret":"s"
            token_endpoint_auth_method | "client_name":"App","redirect_uris":["https://app.example/"],"token_endpoint_auth_method":"client_secret_basic"
            grant_types                | "client_name":"App","grant_types":["client_credentials"]
            """)
    void invalidDocumentIsRefusedByItsField(String field, String members) {
        App app = publish(REALM, members);

        assertThat(refusalOf(app)).contains("document cannot be used. " + field + ": ");
        app.refresh("any").assertError(401, "invalid_client");
    }

    @Test
    void documentCountsOnlyAtItsOwnUrl() {
        App app = publish(REALM, NAMED_APP);

        assertThat(refusalOf(new App(app.base(), app.id() + "?copy", null))).contains("client_id: it must be exactly");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            server      | http://127.0.0.1:PORT/never          | client_id is not known
            open-server | http://localhost:PORT/never          | only if the realm names that host
            open-server | http://127.0.0.1:PORT/a/../never     | without dot segments
            open-server | http://me@127.0.0.1:PORT/never       | without a user
            open-server | http://127.0.0.1:PORT/never#x        | or a fragment
            open-server | https://[::ffff:7f00:1]:PORT/never   | from that host
            invited     | http://127.0.0.1:PORT/never          | only if the realm names that host
            invited     | https://[::ffff:7f00:1]:PORT/never   | not at a public address
            invited     | https://2130706433:PORT/never        | not at a public address
            """)
    void urlThatTheRealmDoesNotAllowIsNeverFetched(String realm, String url, String cause) {
        String id = url.replace("PORT", "" + URI.create(Stub.url()).getPort());

        assertThat(refusalOf(new App(server.realmUrl(realm), id, null))).contains(cause);
        assertThat(Stub.REQUESTED).noneMatch(path -> path.endsWith("/never"));
    }

    @Test
    void documentWithKeysMakesAConfidentialClient() {
        Stub.serve("/documents/keys", Signer.KNOWN.jwks());
        App app = publish(
                REALM,
                NAMED_APP.replace("none", "private_key_jwt") + ",\"jwks_uri\":\"" + Stub.url() + "/documents/keys\"");

        app.post("introspect", "token=x&client_id=" + app.id()).assertError(401, "invalid_client");
        app.post("introspect", "token=x", Signer.KNOWN.sign(Signer.claims(app.id(), app.id(), app.base(), 0)))
                .assertOk();
    }

    @Test
    void disabledClientUnderItsUrlBlocksItUntilThatIsDeleted() {
        WebApp web = new WebApp(publish(REALM, NAMED_APP));
        Browser browser = new Browser(server);
        String token = web.redeem(browser.open(web.url()).logIn("alice").allow())
                .tokens()
                .access();
        AdminApi admin = AdminApi.of(server, REALM);
        App api = new App(server, REALM, "api");

        admin.create("{\"clientId\":\"" + web.app().id() + "\",\"public\":true,\"disabled\":true}");

        assertThat(api.isActive(token)).isFalse();
        assertThat(refusalOf(web.app())).contains("client_id is not known");
        admin.send("delete", "/clients/" + URLEncoder.encode(web.app().id(), UTF_8), null)
                .assertStatus(204);
        assertThat(api.isActive(
                        web.redeem(browser.open(web.url()).allow()).tokens().access()))
                .isTrue();
    }

    private String refusalOf(App app) {
        return new Browser(server)
                .open(new WebApp(app).url())
                .page()
                .assertStatus(400)
                .body();
    }
}
