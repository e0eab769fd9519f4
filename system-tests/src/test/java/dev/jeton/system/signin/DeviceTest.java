package dev.jeton.system.signin;

import static dev.jeton.system.support.Shared.app;
import static dev.jeton.system.support.Shared.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.nimbusds.oauth2.sdk.Scope;
import com.nimbusds.oauth2.sdk.device.DeviceAuthorizationRequest;
import com.nimbusds.oauth2.sdk.device.DeviceAuthorizationResponse;
import com.nimbusds.oauth2.sdk.device.DeviceAuthorizationSuccessResponse;
import com.nimbusds.oauth2.sdk.device.DeviceCodeGrant;
import com.nimbusds.oauth2.sdk.id.ClientID;
import dev.jeton.system.support.Answer;
import dev.jeton.system.support.App;
import dev.jeton.system.support.Browser;
import dev.jeton.system.support.EveryForm;
import dev.jeton.system.support.Form;
import dev.jeton.system.support.Race;
import dev.jeton.system.support.Shared;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class DeviceTest {
    private final Browser browser = new Browser(Shared.server());

    @EveryForm
    void deviceGetsTokensOnceAfterItsUserApproves(Form form) throws Exception {
        App tv = app(form, "spa");
        DeviceAuthorizationSuccessResponse started = start(tv);
        DeviceCodeGrant poll = new DeviceCodeGrant(started.getDeviceCode());

        tv.send(poll).assertError(400, "authorization_pending");
        tv.send(poll).assertError(400, "slow_down");
        browser.open(started.getVerificationURI())
                .logIn("alice")
                .submit(
                        "user_code",
                        started.getUserCode()
                                .getValue()
                                .toLowerCase(Locale.ROOT)
                                .replace('-', ' '));
        assertThat(browser.page().body()).contains(started.getUserCode().getValue());
        assertThat(browser.allow().title()).isEqualTo("Device connected");
        assertRefused(() -> app(form, "web").send(poll), 400, "invalid_grant", "unknown");
        Answer tokens = tv.send(poll);

        assertThat(tokens.json()).containsEntry("scope", "openid").containsKeys("id_token", "refresh_token");
        assertThat(app(form, "api").introspect(tokens.tokens().access()).json()).containsEntry("sub", "(usr!alice)");
        assertRefused(() -> tv.send(poll), 400, "invalid_grant", "reused");
    }

    @EveryForm
    void firstAnswerToACodeIsTheOnlyOne(Form form) throws Exception {
        App tv = app(form, "spa");
        DeviceAuthorizationSuccessResponse started = start(tv);
        Browser late = new Browser(Shared.server())
                .open(started.getVerificationURIComplete())
                .logIn("bob");

        browser.open(started.getVerificationURIComplete()).logIn("alice").submit("decision", "deny");

        assertThat(late.allow().page().body()).contains("That code is wrong");
        tv.send(new DeviceCodeGrant(started.getDeviceCode())).assertError(400, "access_denied");
    }

    @Test
    void guessingCodesIsThrottled() {
        browser.open(app(Form.SERVER, "spa").uri("device/user")).logIn("guesser");

        List<Integer> statuses = IntStream.range(0, 8)
                .mapToObj(i -> browser.submit("user_code", "BBBB-BBBB").page().status())
                .toList();

        assertThat(statuses).startsWith(400, 400, 400, 400, 400).contains(429);
        assertThat(browser.page().body()).containsPattern("mention <code>[^<]+</code>");
    }

    @Test
    void expiredCodeSaysSo() throws Exception {
        App tv = new App(Shared.server(), "root", "spa");
        DeviceCodeGrant poll = new DeviceCodeGrant(start(tv).getDeviceCode());

        await().untilAsserted(() -> tv.send(poll).assertError(400, "expired_token"));
    }

    @Test
    void strangersCanStartOnlySoManyRequests() {
        App tv = new App(Shared.server(), "root", "flooded");

        List<Integer> statuses = Race.of(
                        10,
                        runner -> IntStream.range(0, 61)
                                .mapToObj(i -> tv.post("device/code", "client_id=flooded")
                                        .status())
                                .toList())
                .stream()
                .flatMap(List::stream)
                .toList();

        assertThat(statuses)
                .containsOnly(200, 429)
                .filteredOn(status -> status == 200)
                .hasSize(600);
    }

    private static DeviceAuthorizationSuccessResponse start(App tv) throws Exception {
        return DeviceAuthorizationResponse.parse(Answer.to(new DeviceAuthorizationRequest(
                                        tv.uri("device/code"), new ClientID(tv.id()), new Scope("openid"))
                                .toHTTPRequest())
                        .http())
                .toSuccessResponse();
    }
}
