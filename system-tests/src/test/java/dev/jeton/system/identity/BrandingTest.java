package dev.jeton.system.identity;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jeton.system.support.Answer;
import dev.jeton.system.support.Browser;
import dev.jeton.system.support.Realms;
import dev.jeton.system.support.WebApp;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A realm's own look and words. */
class BrandingTest {
    private final Company company = Company.get();
    private final WebApp web = new WebApp(company.app("server", "partner"));
    private final Browser browser = new Browser(company.node);

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ''          | ''                          | en | Sign in
            ''          | ja, fr-CA;q=0.8, de;q=0.9   | de | Anmelden
            ja+fr_CH+de | de                          | fr | Connexion
            NL          | de                          | nl | Inloggen
            %3Cb%3E     | -;q=x, ,                    | en | Sign in
            """)
    void appsChoiceOfLanguageComesBeforeTheBrowsers(
            String uiLocales, String acceptLanguage, String language, String title) {
        Answer page = Answer.get(web.urlWith("ui_locales=" + uiLocales), "Accept-Language", acceptLanguage)
                .assertOk();

        assertThat(page.header("Content-Language")).isEqualTo(language);
        assertThat(page.body()).contains("<html lang=\"" + language, "<title>" + title + " · Example &lt;Corp&gt;");
    }

    @Test
    void languageLastsThroughTheFlowAndMissingTextsFallBack() {
        browser.open(web.url("read", "write") + "&ui_locales=de&prompt=consent")
                .submit("username", "nobody", "password", "wrong");
        assertThat(browser.page().body()).contains("das Passwort ist falsch");
        assertThat(browser.submit("username", "alice", "password", Realms.PASSWORD)
                        .page()
                        .body())
                .contains(
                        "Partner App zulassen?",
                        "Wissen, wer Sie sind",
                        "Read your orders",
                        "Die Berechtigung <code>write</code> nutzen");

        assertThat(browser.open(web.url("read") + "&ui_locales=nl&prompt=consent")
                        .page()
                        .body())
                .contains("Uw bestellingen lezen", "Know who you are");
        assertThat(browser.open(web.urlWith("prompt=login")).page().body()).contains(">Work account<");
    }

    @Test
    void userCanAnswerAsSomeoneElse() {
        browser.open(web.urlWith("prompt=consent"))
                .logIn("admin")
                .submit("decision", "switch")
                .logIn("alice");

        assertThat(browser.page().body()).contains("signed in as <strong>alice</strong>");
        assertThat(company.claimsOf(
                        "server", web.redeem(browser.allow()).tokens().access()))
                .containsEntry("subname", "alice");
        browser.open(web.app().post("device/code", "").text("verification_uri_complete"))
                .submit("decision", "switch")
                .logIn("admin");
        assertThat(browser.allow().title()).startsWith("Device connected");
    }

    @Test
    void logoCanRunNoScriptAndOtherRealmsDoNotShowIt() {
        Answer logo = Answer.get(web.app().base() + "/assets/logo").assertOk();

        assertThat(logo.header("Content-Type")).isEqualTo("image/svg+xml");
        assertThat(logo.header("Content-Security-Policy")).contains("sandbox");
        Answer.get(company.node.realmUrl("ldaps") + "/assets/logo").assertStatus(404);
        assertThat(Answer.get(company.node.url() + "/", "Accept", "text/html").body())
                .doesNotContain("Corp");
    }
}
