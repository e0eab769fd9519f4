package dev.jeton.system.reach;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.jeton.system.support.AdminApi;
import dev.jeton.system.support.App;
import dev.jeton.system.support.Browser;
import dev.jeton.system.support.Cli;
import dev.jeton.system.support.Pair;
import dev.jeton.system.support.WebApp;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AccountTest {
    private final Browser browser = new Browser(Reach.server());

    @ParameterizedTest
    @ValueSource(strings = {"server", "signed"})
    void userEndsOneAppsTokensAndConsentAndNothingElse(String realm) {
        App partner = Reach.app(realm, "partner");
        App app = Reach.app(realm, "app");
        WebApp web = new WebApp(partner);
        assertThat(browser.open(app.uri("account")).logIn("dave").page().body()).contains("No app has access");
        Pair ended = web.redeem(browser.open(web.url("read")).allow()).tokens();
        Pair kept = app.logIn("dave");
        Pair others = partner.logIn("alice");
        assertThat(browser.open(app.uri("account")).page().body())
                .contains("Partner &lt;b&gt;&amp; Co", "Read your orders");

        assertThat(browser.submit("end", "partner").page().body())
                .contains("no longer has access")
                .doesNotContain("Read your orders");

        assertThat(List.of(ended.access(), ended.refresh(), others.access()))
                .map(partner::isActive)
                .containsExactly(false, false, true);
        assertThat(app.isActive(kept.refresh())).isTrue();
        assertThat(browser.open(web.url("read")).title()).startsWith("Allow");
        assertThat(partner.isActive(web.redeem(browser.allow()).tokens().access()))
                .isTrue();
        assertThat(browser.open(web.url("read")).answered("code"))
                .as("the new consent holds")
                .isNotNull();
    }

    @Test
    void formCountsOnlyAsAPostFromTheLoginThatWasShownIt() {
        App app = Reach.app("server", "app");
        String token = app.logIn("bob").access();
        String beforeLogin = browser.open(app.uri("account")).hiddenFields().get("flow");
        String shown = browser.logIn("bob").hiddenFields().get("flow");
        String action = app.uri("continue").toString();
        Browser another = new Browser(Reach.server()).open(app.uri("account")).logIn("bob");

        browser.post(action, "end=app&flow=" + beforeLogin);
        browser.open(action + "?end=app&flow=" + shown);
        browser.post(app.uri("account"), "end=app");
        another.post(action, "end=app&flow=" + shown);

        assertThat(app.isActive(token)).isTrue();
    }

    @Test
    void adminApiAndCommandLineDoTheSame() {
        String user = "frank/+ é";
        App odd = Reach.app("signed", "odd/id");
        App app = Reach.app("signed", "app");
        List<String> ofOdd =
                Stream.generate(() -> odd.logIn(user, "read").access()).limit(3).toList();
        String ofApp = app.logIn(user).access();
        AdminApi admin = Reach.admin("signed");
        String route = "/users/frank%2F+%20%C3%A9/applications";
        assertThat(AdminApi.items(admin.get(route), "applications"))
                .extracting("clientId", "grants", "scopes")
                .containsExactly(tuple("app", 1L, List.of()), tuple("odd/id", 3L, List.of("read")));

        admin.send("delete", route + "/odd%2Fid", null).assertStatus(204);
        assertThat(ofOdd).noneMatch(odd::isActive);
        assertThat(app.isActive(ofApp)).isTrue();

        String ofBob = app.logIn("bob").access();
        odd.logIn("bob");
        String rest = Cli.on(
                Reach.server(), 0, "applications", "--realm", "signed", "--subject", "bob", "--end", "app", "--json");
        assertThat(Cli.jsonLines(rest)).extracting("clientId").containsExactly("odd/id");
        assertThat(app.isActive(ofBob)).isFalse();
    }
}
