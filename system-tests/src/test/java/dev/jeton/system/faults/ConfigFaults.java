package dev.jeton.system.faults;

import static dev.jeton.system.faults.ProcessFaults.nameOf;
import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.oauth2.sdk.ClientCredentialsGrant;
import dev.jeton.system.harness.Node;
import dev.jeton.system.support.Answer;
import dev.jeton.system.support.App;
import dev.jeton.system.support.Realms;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/**
 * An operator's slips with the configuration. Each method mends what it breaks.
 *
 * <p>The names concerned are not the clients', whose history has no place for a token that is inactive for a while. So
 * their tokens are checked here.
 */
final class ConfigFaults {
    private static final List<String> REALMS = List.of("server", "signed");

    private record Token(String realm, String text) {}

    private final Stage stage;
    private final TwoRegions deployment;
    private final List<Token> live = new ArrayList<>();
    private final List<Token> revoked = new ArrayList<>();
    private ConfigFile current;

    ConfigFaults(Stage stage, TwoRegions deployment) {
        this.stage = stage;
        this.deployment = deployment;
        this.current = deployment.firstConfig;
    }

    String mistypeUser() {
        List<Token> suspended = new ArrayList<>();
        for (String realm : REALMS) {
            App app = new App(deployment.eu.anyGateway(), realm, "app");
            Supplier<Answer> logIn = () -> app.tryLogIn(ConfigFile.MISTYPED_USER, Realms.PASSWORD);
            suspended.add(new Token(realm, answered(logIn).tokens().access()));
            String doomed = answered(logIn).tokens().access();
            answered(() -> app.revoke(doomed)).assertOk();
            revoked.add(new Token(realm, doomed));
        }
        rollOut(current.mistyped());
        awaitEverywhere(suspended, false);
        stage.holdSeconds(1, 3);
        rollOut(current);
        live.addAll(suspended);
        audit();
        return ConfigFile.MISTYPED_USER;
    }

    String startWithOldConfig() {
        ConfigFile old = current;
        current = old.nextEdition();
        rollOut(current);
        List<Token> ofNewClient = new ArrayList<>();
        for (Node gateway : deployment.gateways()) {
            REALMS.forEach(realm -> ofNewClient.add(awaitToken(gateway, realm, current.newestClient())));
        }
        Node stale = stage.any(deployment.eu.gateways());
        deployment.eu.outOfService(stale, () -> {
            stage.supervisor().stop(stale.process());
            old.writeFor(stale);
            stale.start().awaitReady();
        });
        stage.holdSeconds(1, 2);
        for (Node gateway : deployment.eu.gateways()) {
            App app = new App(gateway, "server", "app");
            answered(() -> app.tryLogIn(old.passingUser(), Realms.PASSWORD)).assertError(400, "invalid_grant");
            if (gateway != stale) {
                ofNewClient.forEach(
                        token -> assertThat(introspect(gateway, token).json())
                                .as("a token of the client that the old file lacks")
                                .containsEntry("active", true));
            }
        }
        rollOut(current);
        live.addAll(ofNewClient);
        audit();
        return nameOf(stale);
    }

    String startWithoutConfig() {
        try (Node gateway = deployment.gatewayWithoutConfig().start()) {
            assertThat(gateway.process().awaitExit())
                    .as(
                            "the exit status, with the output:%n%s",
                            gateway.process().output())
                    .isEqualTo(1);
            assertThat(gateway.process().output()).contains("--config");
            return nameOf(gateway);
        }
    }

    /** Checks that no slip so far has ended a token, or revived one. */
    void audit() {
        awaitEverywhere(live, true);
        awaitEverywhere(revoked, false);
    }

    private void rollOut(ConfigFile file) {
        for (Node gateway : deployment.gateways()) {
            file.writeFor(gateway);
            gateway.process().signal("HUP");
        }
    }

    private Token awaitToken(Node gateway, String realm, String client) {
        App app = new App(gateway, realm, client);
        Supplier<Answer> issue = () -> app.send(new ClientCredentialsGrant());
        stage.supervisor()
                .await(client + " at " + nameOf(gateway), () -> issue.get().status() == 200);
        return new Token(realm, answered(issue).tokens().access());
    }

    private void awaitEverywhere(List<Token> tokens, boolean active) {
        for (Node gateway : deployment.gateways()) {
            tokens.forEach(token -> stage.supervisor()
                    .await(
                            "\"active\": %s at %s, in %s".formatted(active, nameOf(gateway), token.realm()),
                            () -> Probes.says(introspect(gateway, token), active)));
        }
    }

    private Answer introspect(Node gateway, Token token) {
        return answered(() -> new App(gateway, token.realm(), "api").introspect(token.text()));
    }

    /** The first answer that is no 503. */
    private Answer answered(Supplier<Answer> request) {
        List<Answer> answers = new ArrayList<>();
        stage.supervisor().await("an answer other than 503", () -> {
            answers.add(0, request.get());
            return answers.get(0).status() != 503;
        });
        return answers.get(0);
    }
}
