package dev.jeton.system.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jeton.system.harness.Node;
import dev.jeton.system.support.Answer;
import dev.jeton.system.support.App;
import dev.jeton.system.support.Browser;
import dev.jeton.system.support.Inbox;
import dev.jeton.system.support.Race;
import dev.jeton.system.support.Signer;
import java.util.Date;
import java.util.List;

/** Races each single-use part of a backchannel request over two gateways. */
record BackchannelRace(String issuer, List<Node> gateways) {
    void run() {
        Inbox webhook = new Inbox("/raced-webhook");
        String signed = Signer.KNOWN
                .sign(Signer.claims("app", null, issuer, 0)
                        .notBeforeTime(new Date())
                        .claim("scope", "openid")
                        .claim("login_hint", "alice"))
                .serialize();
        Answer started = oneOf(Race.of(4, i -> app(i).post("bc-authorize", "request=" + signed)));

        Object link = webhook.take().json().get("link");
        List<Browser> browsers = gateways.stream()
                .map(gateway -> new Browser(gateway).open(link).logIn("alice"))
                .toList();
        oneOf(Race.of(2, i -> browsers.get(i).allow().page()));

        oneOf(Race.of(
                4,
                i -> app(i).post(
                                "access_token",
                                "grant_type=urn:openid:params:grant-type:ciba&auth_req_id="
                                        + started.text("auth_req_id"))));
    }

    private App app(int i) {
        return new App(gateways.get(i % 2), "backchannel", "app");
    }

    private static Answer oneOf(List<Answer> answers) {
        assertThat(answers).extracting(Answer::status).containsOnly(200, 400).containsOnlyOnce(200);
        return answers.stream()
                .filter(answer -> answer.status() == 200)
                .findFirst()
                .orElseThrow();
    }
}
