package dev.jeton.system.slips;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.jeton.system.harness.Child;
import dev.jeton.system.harness.Node;
import dev.jeton.system.harness.Product;
import dev.jeton.system.support.App;
import dev.jeton.system.support.Operator;
import dev.jeton.system.support.OwnServers;
import dev.jeton.system.support.Pair;
import dev.jeton.system.support.Realms;
import dev.jeton.system.support.Shared;
import dev.jeton.system.support.Verifiers;
import dev.jeton.verifier.TokenVerifier;
import dev.jeton.verifier.Verification;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;

/** One embedded server under an operator who mistypes names and forgets flags. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
@OwnServers
class ConfigurationSlipsTest {
    private static final String CONFIG = Witnesses.CONFIG.replace("#realm", "removalGracePeriod: 1h");
    private static final String MISTYPED = CONFIG.replace("alice:", "alcie:");

    private final Node node = Realms.embedded(Shared.folder("configuration-slips"), CONFIG);
    private final Witnesses witnesses = new Witnesses();

    @BeforeAll
    void start() {
        witnesses.add(node.start().awaitReady());
    }

    @AfterAll
    void stop() {
        node.close();
    }

    @Test
    @Order(1)
    void checkConfigSaysWhoseTokensAFileWouldEnd() {
        assertThat(check(CONFIG)).contains("It would end nobody's tokens.");
        assertThat(check(MISTYPED))
                .contains("user alice of the realm server: suspended, and revoked after 3600 s")
                .doesNotContain("user bob");
        assertThat(check(MISTYPED.replace("removalGracePeriod: 1h", "")))
                .contains("user alice of the realm signed: revoked for good");
    }

    @Test
    @Order(2)
    void mistypedNameIsRefusedEverywhereAndReturnsWithItsTokens() throws IOException {
        App app = new App(node, "signed", "app");
        Pair tokens = app.logIn("alice");
        Pair revokedMeanwhile = app.logIn("alice");
        String reference = new App(node, "server", "app").logIn("alice").access();
        try (TokenVerifier verifier = Verifiers.ready(Verifiers.of(node.realmUrl("signed")))) {
            reload(MISTYPED);
            assertThat(app.isActive(tokens.access())).isFalse();
            assertThat(new App(node, "server", "app").isActive(reference)).isFalse();
            app.refresh(tokens.refresh()).assertError(400, "invalid_grant");
            app.revoke(revokedMeanwhile.refresh()).assertOk();
            Verifiers.awaitRevoked(verifier, tokens.access());
            assertThat(node.metric("jeton_names_suspended")).isEqualTo(2);

            reload(CONFIG);

            await().until(() -> verifier.verify(tokens.access()) instanceof Verification.Valid);
            assertThat(verifier.verify(revokedMeanwhile.access())).isEqualTo(Verifiers.REVOKED);
        }
        app.refresh(tokens.refresh()).assertOk();
        witnesses.assertAllHold(node);
    }

    @Test
    @Order(3)
    void startWithoutTheConfigurationIsRefusedAndChangesNothing() throws IOException {
        node.process().kill();
        Node forgetful = new Node(node.folder(), Realms.environment(), List.of());
        Path own = node.dataDir().resolve("jeton.yaml");

        assertThat(Witnesses.refusalOf(forgetful))
                .contains(
                        "has realms already",
                        "--config",
                        node.folder().resolve("jeton.yaml").toString());
        assertThat(own).doesNotExist();
        Product.write(own, "realms: {leftover: }");
        assertThat(Witnesses.refusalOf(forgetful)).contains("The last start had --config");
        Files.delete(node.dataDir().resolve("last-config"));
        assertThat(Witnesses.refusalOf(forgetful))
                .as("in a folder of release one")
                .contains("most clients and users");

        witnesses.assertAllHold(node.start().awaitReady());
    }

    @Test
    @Order(4)
    void nameLosesItsTokensToAnotherPasswordOrTheEndOfThePeriod() {
        App app = new App(node, "signed", "app");
        List<String> tokens =
                List.of(app.logIn("alice").access(), app.logIn("bob").access());
        String withoutBob = CONFIG.replaceAll(".*bob:.*\n", "");
        reload(withoutBob.replace("alice:", "alcie:"));

        reload(withoutBob.replaceAll("alice:.*", "alice: {password: another}").replace("Period: 1h", "Period: 2s"));
        // On a busy machine the stop in the previous test is long enough for the sweep to be held back for 90 s.
        await().atMost(Duration.ofMinutes(3)).until(() -> node.metric("jeton_names_suspended") == 0);
        reload(CONFIG);

        assertThat(tokens).noneMatch(app::isActive);
        assertThat(app.isActive(app.logIn("bob").access())).isTrue();
    }

    private String check(String yaml) {
        Path file = Product.write(node.folder().resolve("draft.yaml"), yaml);
        try (Child check = Product.run(
                node.folder(), Realms.environment(), List.of("check-config", file.toString(), "--data-dir", "data"))) {
            assertThat(check.awaitExit()).as(check.output()).isZero();
            return check.output();
        }
    }

    private void reload(String yaml) {
        Operator.reload(node, yaml);
    }
}
