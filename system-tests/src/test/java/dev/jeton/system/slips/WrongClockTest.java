package dev.jeton.system.slips;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import dev.jeton.system.harness.Node;
import dev.jeton.system.harness.Product;
import dev.jeton.system.support.App;
import dev.jeton.system.support.Cli;
import dev.jeton.system.support.FakeClock;
import dev.jeton.system.support.Realms;
import dev.jeton.system.support.Shared;
import dev.jeton.system.support.Verifiers;
import dev.jeton.verifier.TokenVerifier;
import dev.jeton.verifier.Verification;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.parallel.Isolated;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A lone process, whose embedded broker shares its wrong clock. */
@Tag("interop")
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
@Isolated
class WrongClockTest {
    private final Path folder = Shared.folder("wrong-clock");
    private final Witnesses witnesses = new Witnesses();
    private FakeClock clock;
    private Node node;

    @BeforeAll
    void start() {
        clock = new FakeClock(folder);
        Map<String, String> environment = Realms.environment();
        environment.putAll(clock.environment());
        node = new Node(
                folder,
                environment,
                List.of(
                        "--config",
                        Product.write(folder.resolve("jeton.yaml"), Witnesses.CONFIG)
                                .toString()));
        witnesses.add(node.start().awaitReady());
    }

    @AfterAll
    void stop() {
        node.close();
    }

    @ParameterizedTest
    @Order(1)
    @ValueSource(strings = {"PT50M", "PT2H", "P7300D", "-PT60S", "-P7300D"})
    void jumpWhileItRunsChangesNothingAndShows(Duration jump) throws IOException {
        App app = new App(node, "signed", "app");
        try (TokenVerifier verifier = Verifiers.ready(Verifiers.of(node.realmUrl("signed")))) {
            int said = node.process().output().length();
            clock.set(jump);
            await().until(() -> node.process()
                    .output()
                    .substring(said)
                    .contains(jump.isNegative() ? "s behind the broker's" : "s ahead of the broker's"));
            assertThat(node.metric("jeton_clock_skew_seconds")).isCloseTo(jump.toSeconds(), within(1.0));

            witnesses.add(node);
            String token = app.token();
            app.revoke(token).assertOk();
            Verifiers.awaitRevoked(verifier, token);
            clock.set(Duration.ZERO);
            await().until(() -> node.process().output().substring(said).contains("agrees with the broker's again"));
        }

        witnesses.assertAllHold(node);
    }

    @Test
    @Order(2)
    void briefStartInTheFutureLosesNothingAndItsTokensCanBeRevoked() throws IOException {
        String seemsExpired = new App(node, "signed", "app").token();
        restart(Duration.ofDays(3));
        String misdated = new App(node, "signed", "app").logIn("bob").access();
        new App(node, "signed", "app").revoke(seemsExpired).assertOk();

        restart(Duration.ZERO);

        witnesses.assertAllHold(node);
        App api = new App(node, "signed", "api");
        assertThat(api.isActive(seemsExpired)).isFalse();
        assertThat(api.isActive(misdated)).isTrue();
        Cli.on(node, 0, "revoke", "--realm", "signed", "--subject", "bob");
        assertThat(api.isActive(misdated)).isFalse();
    }

    @Test
    @Order(3)
    void lateStartCatchesUpAndIfItsClockWasWrongRevivesNothing() throws IOException {
        String seemsExpired = new App(node, "signed", "app").token();
        restart(Duration.ofHours(6));
        assertThat(node.process().output()).contains("If the clock is wrong, stop Jeton");
        assertThat(node.metric("jeton_sweep_lag_seconds")).isGreaterThan(3_600);
        await().atMost(Duration.ofMinutes(3))
                .pollInterval(Duration.ofSeconds(1))
                .until(() -> node.metric("jeton_sweep_lag_seconds") < 5);
        assertThat(node.metric("jeton_sweep_removed_total", "denylist")).isPositive();
        new App(node, "signed", "app").revoke(seemsExpired).assertOk();

        restart(Duration.ZERO);

        assertThat(new App(node, "signed", "app").isActive(seemsExpired)).isFalse();

        witnesses.assertNoneIsRevived(node);
        new Witnesses().add(node).assertAllHold(node);
        try (TokenVerifier verifier = Verifiers.ready(Verifiers.of(node.realmUrl("signed")))) {
            assertThat(verifier.verify(new App(node, "signed", "app").token())).isInstanceOf(Verification.Valid.class);
        }
    }

    private void restart(Duration offset) {
        assertThat(node.process().stop()).isZero();
        clock.set(offset);
        node.start().awaitReady();
    }
}
