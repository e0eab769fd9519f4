package dev.jeton.system.reach;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jeton.system.harness.Node;
import dev.jeton.system.support.App;
import dev.jeton.system.support.Browser;
import dev.jeton.system.support.Operator;
import dev.jeton.system.support.OwnServers;
import dev.jeton.system.support.Realms;
import dev.jeton.system.support.Shared;
import dev.jeton.system.support.WebApp;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

@OwnServers
class PasswordChangeTest {
    private static final String CONFIG = """
            realms:
              server: &realm
                revokeOnPasswordChange: true
                clients:
                  app: {secret: "${SECRET}", grantTypes: [password, refresh_token, authorization_code], scopes: [openid], redirectUris: ["https://app.example/callback?keep=1"], skipConsent: true}
                users:
                  alice: {passwordHash: "${PASSWORD_HASH}"}
                  bob: {passwordHash: "${PASSWORD_HASH}"}
              signed: {<<: *realm, tokenStorage: client-side}
              lenient: {<<: *realm, revokeOnPasswordChange: false}
            """;

    @Test
    void newPasswordEndsThatUsersLoginsAndTokensWhereTheRealmAsksForIt() {
        try (Node node = Realms.embedded(Shared.folder("password-change"), CONFIG)
                .start()
                .awaitReady()) {
            List<App> apps = Stream.of("server", "signed", "lenient")
                    .map(realm -> new App(node, realm, "app"))
                    .toList();
            Map<App, String> alices = apps.stream()
                    .collect(Collectors.toMap(
                            app -> app, app -> app.logIn("alice").refresh()));
            String bobs = apps.get(0).logIn("bob").refresh();
            WebApp web = new WebApp(apps.get(0));
            Browser browser = new Browser(node);
            web.signIn(browser, "alice");

            Operator.reload(node, CONFIG.replaceFirst("alice: .*", "alice: {password: another-one}"));

            assertThat(apps).map(app -> app.isActive(alices.get(app))).containsExactly(false, false, true);
            assertThat(browser.open(web.url()).title()).isEqualTo("Sign in");
            assertThat(apps.get(0).isActive(bobs)).isTrue();
            String fresh = apps.get(0).tryLogIn("alice", "another-one").tokens().refresh();
            node.process().stop();
            node.start().awaitReady();
            assertThat(List.of(alices.get(apps.get(0)), fresh))
                    .as("after a restart")
                    .map(apps.get(0)::isActive)
                    .containsExactly(false, true);
        }
    }
}
