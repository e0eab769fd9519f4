package dev.jeton.system.fapi;

import static dev.jeton.system.fapi.Bank.assertRefused;
import static dev.jeton.system.fapi.Bank.form;
import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.util.JSONArrayUtils;
import dev.jeton.system.support.Answer;
import dev.jeton.system.support.App;
import dev.jeton.system.support.Browser;
import dev.jeton.system.support.EveryForm;
import dev.jeton.system.support.Form;
import dev.jeton.system.support.Pair;
import dev.jeton.system.support.Realms;
import dev.jeton.system.support.WebApp;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Rich authorization requests (RFC 9396). */
class DetailsTest {
    private static final String DETAILS = "authorization_details";
    private static final String SECOND = Bank.PAYMENT.replace("12.50", "99.00");

    @EveryForm
    void userSeesEveryFieldAndTokensHaveNoMoreThanWasApproved(Form form) throws Exception {
        App app = Bank.app(form, "asking");
        WebApp web = new WebApp(app);
        String url = web.urlWith(form(DETAILS, list(Bank.PAYMENT, SECOND)));
        Browser browser = Bank.browser().open(url).logIn("bob");
        assertThat(browser.page().body())
                .contains("Make a payment", "instructed amount › amount", "12.50", "99.00", "&lt;b&gt;Shop")
                .doesNotContain("<b>Shop");

        Answer tokens = web.redeem(browser.allow()).assertOk();
        assertThat(tokens.json()).containsEntry(DETAILS, JSONArrayUtils.parse(list(Bank.PAYMENT, SECOND)));
        Function<String, Answer> refresh = details -> app.post(
                "access_token",
                form("grant_type", "refresh_token", "refresh_token", tokens.text("refresh_token"), DETAILS, details));

        for (String more : List.of(list(Bank.PAYMENT.replace("12.50", "1250")), list(SECOND, SECOND))) {
            assertRefused(refresh.apply(more), 400, "invalid_authorization_details", "details_not_approved");
        }
        Pair narrowed = refresh.apply(list(SECOND)).tokens();
        assertThat(Bank.introspect(form, narrowed.access())).containsEntry(DETAILS, JSONArrayUtils.parse(list(SECOND)));
        assertThat(app.refresh(narrowed.refresh()).json())
                .containsEntry(DETAILS, tokens.json().get(DETAILS));
        assertThat(browser.open(url + "&prompt=none").answered("error")).isEqualTo("consent_required");
    }

    @EveryForm
    void clientAndDeviceCanHaveThemAndNoGrantWithoutApproval(Form form) {
        App app = Bank.app(form, "asking");
        String details = form(DETAILS, list(Bank.PAYMENT));
        Answer started = app.post("device/code", details).assertOk();
        Browser browser =
                Bank.browser().open(started.text("verification_uri_complete")).logIn("bob");
        assertThat(browser.page().body()).contains("12.50");
        browser.allow();

        for (String grant : List.of(
                "grant_type=client_credentials&" + details,
                form(
                        "grant_type",
                        "urn:ietf:params:oauth:grant-type:device_code",
                        "device_code",
                        started.text("device_code")))) {
            assertThat(Bank.introspect(
                                    form,
                                    app.post("access_token", grant).tokens().access())
                            .get(DETAILS)
                            .toString())
                    .contains("12.50");
        }
        app.post(
                        "access_token",
                        form("grant_type", "password", "username", "bob", "password", Realms.PASSWORD) + "&" + details)
                .assertError(400, "invalid_authorization_details");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {"type":"payment"}                                                | must be a JSON array
            []                                                                | must be a JSON array
            [null]                                                            | each with a type
            [{"type":"payment","instructedAmount":1,"instructedAmount":2}]    | no member repeated
            [{"type":"statement"}]                                            | may not use
            [{"type":"payment"}]                                              | lacks the field instructedAmount
            [{"type":"payment","instructedAmount":1,"note":"a"}]              | has the field note
            [{"type":"payment","instructedAmount":1,"actions":"pay"}]         | a list of texts
            [{"type":"payment","instructedAmount":"1\\u202E00"}]              | cannot be seen
            [{"type":"payment","instructedAmount":"1\\u3164"}]                | cannot be seen
            [{"type":"payment","instructedAmount":{"a_b":1,"aB":2}}]          | only in their spelling
            [{"type":"payment","instructedAmount":0.1234567890123456789}]     | Send it as a text
            [{"type":"payment","instructedAmount":1e-400}]                    | Send it as a text
            [{"type":"payment","instructedAmount":1e400}]                     | Send it as a text
            [{"type":"payment","instructedAmount":[[[[[[1]]]]]]}]             | nested more than
            """)
    void flawIsNamed(String details, String flaw) {
        assertThat(Bank.app(Form.SERVER, "asking")
                        .post("access_token", "grant_type=client_credentials&" + form(DETAILS, details))
                        .assertError(400, "invalid_authorization_details")
                        .text("error_description"))
                .contains(flaw);
    }

    @Test
    void largestDetailsPassThroughEveryPage() {
        App app = Bank.app(Form.ENCRYPTED, "asking");
        WebApp web = new WebApp(app);
        IntFunction<String> push = length ->
                web.url().getRawQuery() + "&" + form(DETAILS, list(Bank.PAYMENT.replace("Shop", "é".repeat(length))));

        app.post("par", push.apply(2_048)).assertError(400, "invalid_authorization_details");
        String pushed = app.post("par", push.apply(1_980)).assertStatus(201).text("request_uri");
        web.redeem(Bank.browser()
                        .open(app.uri("authorize?" + form("client_id", app.id(), "request_uri", pushed)))
                        .logIn("bob")
                        .allow())
                .assertOk();
    }

    private static String list(String... entries) {
        return "[" + String.join(",", entries) + "]";
    }
}
