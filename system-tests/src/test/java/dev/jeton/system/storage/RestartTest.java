package dev.jeton.system.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.jeton.schemas.internal.LogRecord;
import dev.jeton.system.harness.Node;
import dev.jeton.system.harness.Product;
import dev.jeton.system.support.Answer;
import dev.jeton.system.support.App;
import dev.jeton.system.support.Form;
import dev.jeton.system.support.Kafka;
import dev.jeton.system.support.OwnServers;
import dev.jeton.system.support.Pair;
import dev.jeton.system.support.Race;
import dev.jeton.system.support.Realms;
import dev.jeton.system.support.Shared;
import dev.jeton.system.support.Verifiers;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;

/** One data folder, through crashes, the loss of its stores, and a change of configuration. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
@OwnServers
class RestartTest {
    private final Node node = Realms.embedded(Shared.folder("restart"), Realms.yaml(), "--partitions", "2");
    private final Map<App, List<String>> live = new HashMap<>();
    private final Map<App, List<String>> dead = new HashMap<>();

    @BeforeAll
    void start() {
        node.start().awaitReady();
    }

    @AfterAll
    void stop() {
        node.close();
    }

    @Test
    @Order(1)
    void killDuringACommitAndTheLossOfAllStoresForgetNothing() throws IOException {
        String keys = publishedKeys();
        Map<App, String> spent = issueRotateAndRevoke();
        node.process().kill();
        InterruptedCommit.rewind(node.dataDir().resolve("kafka"));
        Product.delete(node.dataDir().resolve("state"));

        node.start();

        assertThat(answersUntilReady())
                .contains("503 retry after 1")
                .isSubsetOf("no connection", "503 retry after 1", "{\"active\":false}");
        assertNothingIsForgotten();
        assertThat(publishedKeys()).isEqualTo(keys);
        Race.of(spent.size(), i -> {
            App app = app(Form.values()[i]);
            return app.refresh(spent.get(app)).assertError(400, "invalid_grant");
        });
    }

    @Test
    @Order(2)
    void killKeepsTheStoresAndTokensSurviveASwitchOfStorage() throws IOException {
        issueRotateAndRevoke();
        Map<Form, Pair> before = Stream.of(Form.values())
                .collect(Collectors.toMap(form -> form, form -> app(form).logIn("bob")));
        Map<Path, String> databases = databaseIds();
        node.process().kill();
        // As after days of uptime, in which nothing touches a task's own folder.
        for (String task : List.of("0_0", "0_1")) {
            Files.setLastModifiedTime(node.dataDir().resolve("state/jeton").resolve(task), FileTime.fromMillis(0));
        }
        Product.write(
                node.folder().resolve("jeton.yaml"),
                Realms.yaml()
                        .replace("  server:\n", "  server:\n    tokenStorage: client-side\n")
                        .replace("  signed:\n    tokenStorage: client-side\n", "  signed:\n")
                        .replace(
                                "    encryptTokens: true\n    compressTokens: true\n",
                                "    signingAlgorithm: HS512\n    tokenProfile: rfc9068\n"));

        node.start().awaitReady();

        assertThat(node.process().output()).startsWith("Jeton is ready");
        assertThat(databaseIds()).hasSize(6).isEqualTo(databases);
        assertNothingIsForgotten();
        before.forEach((form, old) -> {
            App app = app(form);
            Pair fresh = app.refresh(old.refresh()).tokens();
            assertThat(fresh.access().split("\\.")).hasSize(form == Form.SIGNED ? 1 : 3);
            assertThat(List.of(old.access(), fresh.access(), fresh.refresh())).allMatch(app::isActive);
            app.revoke(fresh.refresh()).assertOk();
            assertThat(List.of(old.access(), fresh.access())).noneMatch(app::isActive);
        });
    }

    @Test
    @Order(3)
    void afterARewrapTheOldMasterKeyIsRefusedAndDamagesNothing() throws IOException {
        Path file = node.dataDir().resolve("master.key");
        String old = Files.readString(file);
        assertThat(Verifiers.keys(node, 1, "rewrap")).contains("stop every node");
        assertThat(node.process().stop()).isZero();
        Verifiers.keys(node, 0, "rewrap");
        String right = Files.readString(file);

        Files.writeString(file, old);
        assertThat(node.start().process().awaitExit()).isOne();
        assertThat(node.process().output()).hasLineCount(1).startsWith("jeton: The master key is not the one");
        Files.delete(file);
        assertThat(node.start().process().awaitExit()).isOne();
        assertThat(node.process().output()).hasLineCount(1).contains("master.key is missing");
        Files.writeString(file, right);

        node.start().awaitReady();
        assertNothingIsForgotten();
    }

    @Test
    @Order(4)
    void newerRecordStopsItsPartitionAndNoOther() throws Exception {
        App app = app(Form.SIGNED);
        Map<Integer, String> byPartition = new HashMap<>();
        while (byPartition.size() < 2) {
            String token = app.token();
            byPartition.put(Base64.getUrlDecoder().decode(token)[2] & 1, token);
        }
        Kafka kafka = Kafka.of(node);

        long offset = kafka.write(
                "jeton.log", 0, LogRecord.newBuilder().setVersion(2).build().toByteArray());

        node.process()
                .awaitOutput(
                        "jeton.log-0 has stopped at offset " + offset + ": it has format version 2 .* upgrade Jeton");
        await().until(() -> Answer.get(node.url() + "/health/ready").status() == 503);
        app.introspect(byPartition.get(0)).assertError(503, "temporarily_unavailable");
        assertThat(app.isActive(byPartition.get(1))).isTrue();
        try (Admin admin = kafka.admin()) {
            assertThat(admin.listConsumerGroupOffsets("jeton")
                            .partitionsToOffsetAndMetadata()
                            .get()
                            .get(new TopicPartition("jeton.log", 0))
                            .offset())
                    .isEqualTo(offset);
        }
    }

    @Test
    @Order(5)
    void failedDiskEndsTheProcessWithASentence() throws IOException {
        Path kafka = node.dataDir().resolve("kafka");

        Files.move(kafka, kafka.resolveSibling("unplugged"));

        assertThat(node.process().awaitExit()).isOne();
        assertThat(node.process().output())
                .contains("jeton: The embedded broker has failed: ")
                .doesNotContain("failed: see logs");
    }

    /** Returns a spent refresh token for each form. */
    private Map<App, String> issueRotateAndRevoke() {
        Map<App, String> spent = new HashMap<>();
        for (Form form : Form.values()) {
            App app = app(form);
            Pair kept = app.refresh(app.logIn("alice").refresh()).tokens();
            Pair ended = app.logIn("alice");
            String revoked = app.token();
            spent.put(app, app.logIn("alice").refresh());
            app.revoke(ended.refresh()).assertOk();
            app.revoke(revoked).assertOk();
            app.refresh(spent.get(app)).assertOk();
            live.computeIfAbsent(app, key -> new ArrayList<>())
                    .addAll(List.of(kept.access(), kept.refresh(), app.token()));
            dead.computeIfAbsent(app, key -> new ArrayList<>())
                    .addAll(List.of(ended.access(), ended.refresh(), revoked, spent.get(app)));
        }
        return spent;
    }

    private void assertNothingIsForgotten() {
        live.forEach((app, tokens) -> assertThat(tokens).allMatch(app::isActive));
        dead.forEach((app, tokens) -> assertThat(tokens).noneMatch(app::isActive));
    }

    private Set<String> answersUntilReady() {
        Set<String> answers = ConcurrentHashMap.newKeySet();
        App app = app(Form.SIGNED);
        await().atMost(Duration.ofMinutes(2))
                .pollInterval(Duration.ofMillis(20))
                .until(() -> {
                    try {
                        Answer answer = app.introspect(dead.get(app).get(0));
                        answers.add(
                                answer.status() == 503
                                        ? "503 retry after " + answer.header("Retry-After")
                                        : answer.body());
                    } catch (UncheckedIOException e) {
                        answers.add("no connection");
                    }
                    return node.process().output().contains("is ready");
                });
        return answers;
    }

    // RocksDB gives a database a new identity whenever it is created.
    private Map<Path, String> databaseIds() throws IOException {
        Map<Path, String> ids = new HashMap<>();
        try (Stream<Path> files = Files.walk(node.dataDir().resolve("state"))) {
            for (Path file : files.filter(path -> path.endsWith("IDENTITY")).toList()) {
                ids.put(file, Files.readString(file));
            }
        }
        return ids;
    }

    private String publishedKeys() {
        return Answer.get(node.realmUrl("signed") + "/connect/jwk_uri")
                .assertOk()
                .body();
    }

    private App app(Form form) {
        return new App(node, form.realm(), "app");
    }
}
