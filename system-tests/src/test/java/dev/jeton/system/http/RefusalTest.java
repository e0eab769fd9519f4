package dev.jeton.system.http;

import static dev.jeton.system.support.Shared.app;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.jeton.system.harness.Node;
import dev.jeton.system.support.AdminApi;
import dev.jeton.system.support.Answer;
import dev.jeton.system.support.App;
import dev.jeton.system.support.Browser;
import dev.jeton.system.support.EveryForm;
import dev.jeton.system.support.Form;
import dev.jeton.system.support.Realms;
import dev.jeton.system.support.Shared;
import dev.jeton.system.support.WebApp;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The caller hears little and an id. The log and the admin API say exactly why. */
class RefusalTest {
    private final Node server = Shared.server();

    @EveryForm
    void idOfABlandErrorIsExplainedToItsRealmsAdministratorsAlone(Form form) {
        Answer refused = app(form, "other")
                .refresh(app(form, "app").logIn("alice").refresh())
                .assertError(400, "invalid_grant");
        String id = refused.text("error_id");

        assertThat(refused.header("Jeton-Error-Id")).isEqualTo(id);
        assertThat(lineOf(id)).contains("clientId=\"other\"", "reason=\"wrong_client\"", "issued to another client");
        assertThat(new AdminApi(server, form.realm(), app(form, "ops").token())
                        .get("/refusals/" + id)
                        .json())
                .containsEntry("realm", form.realm())
                .containsEntry("reason", "wrong_client");
        new AdminApi(server, "rotating", new App(server, "rotating", "ops").token())
                .get("/refusals/" + id)
                .assertError(404, "not_found");
    }

    @Test
    void failedSignInIsLoggedOnOneLineWhateverTheName() {
        Browser browser = new Browser(server).open(new WebApp(app(Form.SERVER, "web")).url());
        Answer page = browser.submit("username", "x\" address=\"10.0.0.1\nINFO \u202e", "password", "hunter2")
                .page();
        String id = page.header("Jeton-Error-Id");

        assertThat(page.body()).contains(id);
        assertThat(lineOf(id))
                .contains(
                        "sign-in failed",
                        "realm=\"server\"",
                        "name=\"x\\\" address=\\\"10.0.0.1\\nINFO \\u202e\"",
                        " address=\"127.0.0.1\"",
                        "reason=\"unknown_user\"")
                .doesNotContain("hunter2");
    }

    @Test
    void failedClientAuthenticationIsLoggedWithoutASecretThatWasInTheWrongPlace() {
        String base = server.realmUrl("server");
        String secret = UUID.randomUUID().toString();

        assertThat(lineOf(new App(base, "machine", secret).introspect("x").text("error_id")))
                .contains("client authentication failed", "name=\"machine\"", "reason=\"wrong_secret\"");
        assertThat(lineOf(new App(base, secret, "machine").introspect("x").text("error_id")))
                .contains("unknown_client");
        assertThat(lineOf(app(Form.SERVER, "app").tryLogIn(secret, "alice").text("error_id")))
                .contains("unknown_user");
        assertThat(lineOf(app(Form.SERVER, "app").tryLogIn(secret, secret).text("error_id")))
                .contains("unknown_user");
        for (String form : List.of("client_id=" + secret, "client_id=machine+" + Realms.SECRET + "&client_secret=x")) {
            assertThat(lineOf(
                            new App(base, "none", null).post("introspect", form).text("error_id")))
                    .contains("unknown_client");
        }
        assertThat(lineOf(new App(base, "mistyped", secret).introspect("x").text("error_id")))
                .contains("name=\"mistyped\"");
        assertThat(server.process().output()).doesNotContain(secret, Realms.SECRET);
    }

    @Test
    void floodIsCountedInsteadOfLoggedAndEachOfItsIdsIsStillExplained() {
        List<String> ids = new ArrayList<>();
        await().pollInterval(Duration.ofMillis(1)).until(() -> {
            IntStream.range(0, 50)
                    .forEach(i -> ids.add(app(Form.SERVER, "app")
                            .post("access_token", "grant_type=flood")
                            .text("error_id")));
            // Lines keep their order, so whatever is missing before this one was left out.
            lineOf(app(Form.SERVER, "app").post("access_token", "a=1&a=2").text("error_id"));
            ids.removeIf(server.process().output()::contains);
            return !ids.isEmpty();
        });
        String unlogged = ids.get(0);

        server.process().awaitOutput("refusals left out count=[1-9]");

        assertThat(AdminApi.of(server, "server").get("/refusals/" + unlogged).text("reason"))
                .isEqualTo("unknown_grant_type");
    }

    private String lineOf(String id) {
        return server.process()
                .awaitOutput("(?m)^\\d.*errorId=\"" + id + "\".*\n")
                .group();
    }
}
