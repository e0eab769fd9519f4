package dev.jeton.system.slips;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jeton.system.harness.Node;
import dev.jeton.system.harness.Product;
import dev.jeton.system.support.App;
import dev.jeton.system.support.Browser;
import dev.jeton.system.support.FakeClock;
import dev.jeton.system.support.Realms;
import dev.jeton.system.support.Shared;
import dev.jeton.system.support.WebApp;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Isolated;

/** Pages that were left open for longer than a flow lasts. libfaketime moves the node's clock. */
@Tag("interop")
@Isolated
class ExpiredPageTest {
    @Test
    void eachLeadsToAFreshFormOrToTheApp() {
        Path folder = Shared.folder("expired-pages");
        FakeClock clock = new FakeClock(folder);
        Map<String, String> environment = Realms.environment();
        environment.putAll(clock.environment());
        Path config = Product.write(folder.resolve("jeton.yaml"), Realms.yaml().replaceFirst("(?s)\n  signed:.*", ""));
        try (Node node = new Node(folder, environment, List.of("--config", config.toString()))
                .start()
                .awaitReady()) {
            WebApp web = new WebApp(new App(node, "server", "web"));
            Browser atLogin = new Browser(node).open(web.url());
            Browser atConsent =
                    new Browser(node).open(web.urlWith("prompt=consent")).logIn("alice");
            Browser atDeviceCode =
                    new Browser(node).open(web.app().uri("device/user")).logIn("alice");
            String pushed =
                    web.app().post("par", web.request().build().toQueryString()).text("request_uri");
            Browser atPushedLogin =
                    new Browser(node).open(web.app().uri("authorize?client_id=web&request_uri=" + pushed));

            // By a restart, since a running node takes a while to believe a jump.
            node.process().stop();
            clock.set(Duration.ofMinutes(31));
            node.start().awaitReady();

            assertThat(atDeviceCode.submit("user_code", "BBBB-BBBB").page().body())
                    .contains("Start again");

            assertThat(atLogin.logIn("alice").page().body()).contains("open for too long");
            web.redeem(atLogin.logIn("alice")).assertOk();
            assertThat(List.of(atConsent.allow(), atPushedLogin.logIn("alice")))
                    .allSatisfy(browser -> assertThat(
                                    Stream.of("error", "state").map(browser::answered))
                            .containsExactly("invalid_request", web.state().getValue()));
        }
    }
}
