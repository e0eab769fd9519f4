package dev.jeton.system.slips;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.jeton.system.harness.Node;
import dev.jeton.system.support.Answer;
import dev.jeton.system.support.App;
import dev.jeton.system.support.Pair;
import dev.jeton.system.support.Verifiers;
import dev.jeton.verifier.TokenVerifier;
import dev.jeton.verifier.Verification;
import java.io.IOException;
import java.net.URI;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Live and revoked tokens of both storages, which a slip must leave as they are. */
final class Witnesses {
    /** Two small realms. The marks are for a test to put its own lines at. */
    static final String CONFIG = """
            realms:
              server:
                idTokenAlgorithm: ES256
                accessTokenLifetime: 30m
                #realm
                clients: &clients
                  app: &app {secret: "${SECRET}", grantTypes: [client_credentials, password, refresh_token]}
                  api: {secret: "${SECRET}", scopes: [am-introspect-all-tokens]}
                  #client
                users: &users
                  alice: {passwordHash: "${PASSWORD_HASH}"}
                  bob: {passwordHash: "${PASSWORD_HASH}"}
              signed:
                tokenStorage: client-side
                idTokenAlgorithm: ES256
                accessTokenLifetime: 30m
                #realm
                clients: *clients
                users: *users
            """;

    static final List<String> REALMS = List.of("server", "signed");

    private final Map<String, String> live = new HashMap<>();
    private final Map<String, String> dead = new HashMap<>();
    private final List<String> revokedJwts = new ArrayList<>();

    /** Adds tokens that are live, spent, and revoked alone and with their grant. */
    Witnesses add(Node gateway) {
        for (String realm : REALMS) {
            App app = new App(gateway, realm, "app");
            Pair first = app.logIn("alice");
            Pair kept = app.refresh(first.refresh()).tokens();
            Pair ended = app.logIn("alice");
            String revoked = app.token();
            app.revoke(ended.refresh()).assertOk();
            app.revoke(revoked).assertOk();
            Stream.of(kept.access(), kept.refresh(), app.token()).forEach(token -> live.put(token, realm));
            Stream.of(first.refresh(), ended.access(), ended.refresh(), revoked)
                    .forEach(token -> dead.put(token, realm));
            if (realm.equals("signed")) {
                revokedJwts.addAll(List.of(ended.access(), revoked));
            }
        }
        return this;
    }

    void assertAllHold(Node gateway) throws IOException {
        live.forEach((token, realm) -> assertThat(new App(gateway, realm, "app").isActive(token))
                .as("a live token of %s", realm)
                .isTrue());
        assertNoneIsRevived(gateway);
    }

    /** At the gateway, and at a verifier that has heard nothing before. */
    void assertNoneIsRevived(Node gateway) throws IOException {
        dead.forEach((token, realm) -> assertThat(new App(gateway, realm, "app").isActive(token))
                .as("a dead token of %s", realm)
                .isFalse());
        String issuer = Answer.get(gateway.realmUrl("signed") + "/.well-known/openid-configuration")
                .text("issuer");
        try (TokenVerifier verifier =
                Verifiers.ready(Verifiers.of(issuer).gateway(URI.create(gateway.realmUrl("signed"))))) {
            await().untilAsserted(() ->
                    assertThat(revokedJwts).map(verifier::verify).allMatch(Verification.Invalid.class::isInstance));
        }
    }

    /** Starts a node that must refuse, and returns its one sentence. */
    static String refusalOf(Node node) {
        assertThat(node.start().process().awaitExit())
                .as(node.process().output())
                .isOne();
        assertThat(node.process().output()).hasLineCount(1).startsWith("jeton: ");
        return node.process().output();
    }
}
