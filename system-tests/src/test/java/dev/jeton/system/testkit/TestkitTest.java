package dev.jeton.system.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static org.junit.platform.engine.discovery.DiscoverySelectors.selectClass;

import dev.jeton.system.harness.Child;
import dev.jeton.system.harness.Product;
import dev.jeton.system.support.Answer;
import dev.jeton.system.support.App;
import dev.jeton.system.support.OwnServers;
import dev.jeton.system.support.Shared;
import dev.jeton.testkit.JetonExtension;
import dev.jeton.testkit.TestClient;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.platform.testkit.engine.EngineTestKit;
import org.junit.platform.testkit.engine.Events;

/** The extension's own promises. The examples' tests show its ordinary use. */
@OwnServers
class TestkitTest {
    private static final String ODD_SECRET = "a+b c&d=%41 and so on";

    @RegisterExtension
    static final JetonExtension JETON = JetonExtension.fromYaml("""
            realms:
              root:
                issuer: https://auth.example/root
                clients:
                  app: {secret: "${TEST_SECRET}", grantTypes: [client_credentials]}
              alpha:
                clients:
                  "odd id": {secret: "${ODD}", grantTypes: [client_credentials], scopes: [read, write]}
                  public: {grantTypes: [password], scopes: [read]}
                  api: {secret: "${TEST_SECRET}", scopes: [am-introspect-all-tokens]}
                users:
                  zoë: {password: "${TEST_SECRET}"}
            """).withVariable("ODD", ODD_SECRET);

    @Test
    void tokenHasWhatWasAskedForUntilItIsRevoked() {
        TestClient client = JETON.realm("alpha").client("odd id", ODD_SECRET);
        String token = client.forResource("api")
                .forResource("https://b.example/?x=1&y")
                .token("read", "write");

        assertThat(api().introspect(token).json())
                .containsEntry("scope", "read write")
                .containsEntry("aud", List.of("api", "https://b.example/?x=1&y"));
        client.revoke(token);
        assertThat(api().isActive(token)).isFalse();
    }

    @Test
    void publicClientGetsAUsersToken() {
        String token = JETON.realm("alpha").client("public", "").userToken("zoë", "read");

        assertThat(api().introspect(token).json()).containsEntry("username", "zoë");
    }

    @Test
    void realmWithAnIssuerOfItsOwnIsStillReachedOnLoopback() {
        assertThat(JETON.realm("root").issuer()).hasToString("https://auth.example/root");
        assertThat(JETON.realm("root").client("app").token()).isNotEmpty();
    }

    @Test
    void refusalNamesItsCauseAndNoSecret() {
        assertThatThrownBy(() -> JETON.realm("root").client("app").token("admin"))
                .hasMessageContainingAll("400", "invalid_scope")
                .hasMessageNotContaining(JETON.secret());
        assertThatThrownBy(() -> JETON.realm("alfa").issuer()).hasMessageContainingAll("alfa", "404");
        await().until(() -> JETON.log().contains("invalid_scope"));
    }

    @Test
    void useBeforeTheStartIsExplained() {
        assertThatThrownBy(() -> JetonExtension.fromYaml("").url()).hasMessageContaining("@RegisterExtension");
        assertThatThrownBy(() -> JETON.withVariable("LATE", "x")).hasMessageContaining("running already");
    }

    @Test
    void mistakeInTheConfigurationFailsTheClassWithJetonsWords() {
        assertThat(run(Mistaken.class).failed().list())
                .singleElement()
                .asString()
                .contains("jeton.yaml:1", "Did you mean realms?");
    }

    @Test
    void nestedClassesShareOneServerWhichEndsWithTheOuterClass() {
        run(Nesting.class).assertStatistics(events -> events.failed(0));

        assertThat(Nesting.SEEN).hasSize(2).containsOnly(Nesting.SEEN.get(0));
        assertThatThrownBy(() -> Answer.get(Nesting.SEEN.get(0) + "/health/live"))
                .isInstanceOf(UncheckedIOException.class);
    }

    @Test
    void sharedServerOutlivesItsClassButNotAKilledJvm() throws Exception {
        Path folder = Files.createDirectories(Shared.folder("testkit"));
        List<String> command = List.of(
                Product.JAVA,
                "-XX:TieredStopAtLevel=1",
                "-Djava.io.tmpdir=" + folder,
                "-cp",
                System.getProperty("java.class.path"),
                Sharing.class.getName());
        // Neither a developer's own variables nor the lack of the property get in the way.
        Map<String, String> environment =
                Map.of("PATH", Product.COMMAND.getParent() + ":" + System.getenv("PATH"), "JETON_KAFKA", "127.0.0.1:1");

        try (Child tests = new Child(command, environment, folder)) {
            Answer.get(tests.awaitOutput("still at (\\S+)\n").group(1) + "/health/live")
                    .assertOk();
            ProcessHandle jvm = ProcessHandle.of(tests.pid()).orElseThrow();
            ProcessHandle jeton = jvm.children().findFirst().orElseThrow();

            jvm.destroyForcibly();

            // A process that has ended has no command, even while nobody has reaped it.
            await().until(() -> jeton.info().command().isEmpty());
        }
    }

    private static App api() {
        return new App(JETON.realm("alpha").issuer().toString(), "api", JETON.secret());
    }

    private static Events run(Class<?> tests) {
        return EngineTestKit.engine("junit-jupiter")
                .selectors(selectClass(tests))
                .execute()
                .allEvents();
    }

    static class Mistaken {
        @RegisterExtension
        static final JetonExtension OWN = JetonExtension.fromYaml("relms: {alpha: {}}");

        @Test
        void neverRuns() {
            assertThat(OWN.url()).isNull();
        }
    }

    static class Nesting {
        static final List<URI> SEEN = new ArrayList<>();

        @RegisterExtension
        static final JetonExtension OWN = JetonExtension.fromYaml("realms: {alpha: {}}");

        @AfterAll
        static void stillRuns() {
            SEEN.add(OWN.url());
        }

        @Nested
        class Inner {
            @Test
            void runs() {
                assertThat(SEEN.add(OWN.url())).isTrue();
            }
        }
    }

    static class Sharing {
        @RegisterExtension
        static final JetonExtension OWN =
                JetonExtension.fromYaml("realms: {alpha: {}}").shared();

        public static void main(String[] args) throws InterruptedException {
            EngineTestKit.engine("junit-jupiter")
                    .selectors(selectClass(Sharing.class))
                    .execute();
            System.out.println("still at " + OWN.url());
            Thread.currentThread().join();
        }

        @Test
        void runs() {
            assertThat(OWN.url()).hasHost("127.0.0.1");
        }
    }
}
