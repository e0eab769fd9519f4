package dev.jeton.system.storage;

import static dev.jeton.system.support.Shared.app;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.jeton.schemas.events.Issued;
import dev.jeton.schemas.internal.LogRecord;
import dev.jeton.system.harness.Node;
import dev.jeton.system.support.Answer;
import dev.jeton.system.support.App;
import dev.jeton.system.support.Browser;
import dev.jeton.system.support.Composition;
import dev.jeton.system.support.Form;
import dev.jeton.system.support.Kafka;
import dev.jeton.system.support.Pair;
import dev.jeton.system.support.Race;
import dev.jeton.system.support.Realms;
import dev.jeton.system.support.Shared;
import dev.jeton.system.support.WebApp;
import dev.jeton.system.support.Wire;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListTopicsOptions;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.SaslAuthenticationException;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;

class StorageTest {
    private final Node server = Shared.server();
    private final Kafka kafka = Shared.kafka();

    @Test
    void noTopicStoreOrLogHoldsATokenOrSecret() throws Exception {
        List<String> secrets = new ArrayList<>(List.of(Realms.SECRET, Realms.ODD_SECRET, Realms.PASSWORD, "\"kty\""));
        secrets.add(
                Shared.isEmbedded()
                        ? Files.readString(server.dataDir().resolve("master.key"))
                                .strip()
                        : Composition.MASTER_KEY);
        String knownId = null;
        for (Form form : Form.values()) {
            App app = app(form, "app");
            Pair first = app.logIn("alice");
            Pair second = app.refresh(first.refresh()).tokens();
            Browser browser =
                    new Browser(server).open(new WebApp(app(form, "web")).url()).logIn("alice");
            secrets.addAll(browser.cookies.values());
            secrets.add(browser.answered("code"));
            Answer device = app(form, "web").post("device/code", "scope=read");
            secrets.addAll(
                    List.of(device.text("device_code"), device.text("user_code").replace("-", "")));
            knownId = app.introspect(second.access()).text("auditTrackingId");
            Wire.raw(server.port(), "GET /oauth2/tokeninfo?access_token=" + second.access() + "&%zz HTTP/1.1\r\n\r\n");
            app.revoke(second.refresh()).assertOk();
            // Of a JWT, the part that cannot be guessed.
            Stream.of(first.access(), first.refresh(), second.access(), second.refresh())
                    .forEach(token -> secrets.add(token.substring(token.lastIndexOf('.') + 1)));
        }
        String id = latin(Base64.getUrlDecoder().decode(knownId));
        await().until(() -> contentOf("jeton.events").contains(id));

        Map<String, String> places =
                new HashMap<>(Map.of("output", server.process().output(), "metrics", server.metrics()));
        try (Admin admin = kafka.admin();
                Stream<Path> files = Files.walk(server.dataDir())) {
            admin.listTopics().names().get().forEach(topic -> places.put(topic, contentOf(topic)));
            files.filter(file -> Files.isRegularFile(file)
                            && !file.endsWith("master.key")
                            && !file.toString().endsWith("index"))
                    .forEach(file -> places.put(file.toString(), contentOf(file)));
        }

        assertThat(places).containsKeys("jeton.log", "jeton.keys", "jeton-cts-changelog");
        for (String needle : secrets.stream().flatMap(StorageTest::spellings).toList()) {
            assertThat(places.keySet())
                    .as("places with a secret")
                    .noneMatch(place -> places.get(place).contains(needle));
        }
    }

    @Test
    void expiredTokensLeaveWithoutTraffic() {
        App app = app(Form.SERVER, "app");
        Pair lasting = app.logIn("alice");
        List<String> stores = List.of("jeton-cts-changelog", "jeton-allowlist-changelog");
        Race.of(
                6,
                runner -> IntStream.range(0, 50)
                        .mapToObj(i -> app(Form.values()[runner % 3], "brief").logIn("bob"))
                        .toList());

        for (String store : stores) {
            await().until(() -> kafka.read(store).stream()
                            .filter(record -> isBrief(record.value()))
                            .count()
                    >= 200);
            await().atMost(Duration.ofSeconds(30))
                    .until(() -> kafka.fold(store).values().stream().noneMatch(StorageTest::isBrief));
        }

        assertThat(List.of(lasting.access(), lasting.refresh())).allMatch(app::isActive);
    }

    @Test
    void unreadableRecordsAreCountedAndStopNothing() throws Exception {
        double before = server.metric("jeton_log_unreadable_total");
        byte[] withoutGrant = LogRecord.newBuilder()
                .setVersion(1)
                .setTimeMs(1)
                .setIssue(Issued.getDefaultInstance())
                .build()
                .toByteArray();

        long offset = kafka.write("jeton.log", 0, "not a record".getBytes(UTF_8));
        kafka.write("jeton.log", 0, null);
        kafka.write("jeton.log", 0, withoutGrant);

        App app = app(Form.SERVER, "app");
        assertThat(app.isActive(app.token())).isTrue();
        assertThat(server.metric("jeton_log_unreadable_total")).isEqualTo(before + 3);
        assertThat(server.process().output()).contains("unreadable record at offset " + offset);
    }

    @Test
    void eventsAreBoundedOnTheEmbeddedBrokerAlone() throws Exception {
        ConfigResource events = new ConfigResource(ConfigResource.Type.TOPIC, "jeton.events");
        try (Admin admin = kafka.admin()) {
            int partitions = admin.describeTopics(List.of(events.name()))
                    .allTopicNames()
                    .get()
                    .get(events.name())
                    .partitions()
                    .size();

            assertThat(admin.describeConfigs(List.of(events))
                            .all()
                            .get()
                            .get(events)
                            .get("retention.bytes")
                            .value())
                    .isEqualTo(String.valueOf(Shared.isEmbedded() ? (4L << 30) / partitions : -1));
        }
    }

    @Test
    void embeddedBrokerRefusesAnyoneWithoutItsPassword() {
        Assumptions.assumeTrue(Shared.isEmbedded());
        String login = kafka.settings()
                .get("sasl.jaas.config")
                .toString()
                .replaceFirst("password=\"\\w+\"", "password=\"guess\"");

        try (Admin guesser = kafka.with("sasl.jaas.config", login).admin();
                Admin anonymous = kafka.with("security.protocol", "PLAINTEXT").admin()) {
            assertThatThrownBy(() -> guesser.listTopics().names().get())
                    .hasCauseInstanceOf(SaslAuthenticationException.class);
            assertThatThrownBy(() -> anonymous
                            .listTopics(new ListTopicsOptions().timeoutMs(1_000))
                            .names()
                            .get())
                    .isInstanceOf(ExecutionException.class);
        }
    }

    private static boolean isBrief(byte[] value) {
        return value != null && latin(value).contains("brief");
    }

    private static Stream<String> spellings(String secret) {
        Stream<String> asText = Stream.of(latin(secret.getBytes(UTF_8)));
        try {
            return Stream.concat(
                    asText,
                    Stream.of(latin(Base64.getUrlDecoder()
                            .decode(secret.replace('+', '-').replace('/', '_')))));
        } catch (IllegalArgumentException notBase64) {
            return asText;
        }
    }

    private String contentOf(String topic) {
        return kafka.read(topic).stream()
                .flatMap(record -> Stream.of(record.key(), record.value()))
                .filter(Objects::nonNull)
                .map(StorageTest::latin)
                .collect(Collectors.joining("\n"));
    }

    private static String contentOf(Path file) {
        try {
            return latin(Files.readAllBytes(file));
        } catch (NoSuchFileException removedMeanwhile) {
            return "";
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static String latin(byte[] bytes) {
        return new String(bytes, ISO_8859_1);
    }
}
