package dev.jeton.system.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.jeton.processor.feed.EventReader;
import dev.jeton.schemas.events.Event;
import dev.jeton.system.harness.Node;
import dev.jeton.system.harness.Product;
import dev.jeton.system.support.App;
import dev.jeton.system.support.Kafka;
import dev.jeton.system.support.Realms;
import dev.jeton.system.support.Shared;
import dev.jeton.system.support.Verifiers;
import dev.jeton.verifier.TokenVerifier;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.parallel.Isolated;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("slow")
@Isolated
class HangingTransactionTest {
    @ParameterizedTest
    @CsvSource({"jeton-denylist-changelog, true", "jeton.events, true", "__consumer_offsets, false"})
    void hangingTransactionEndsByItselfAndItsRevocationHolds(String topic, boolean rewritten) throws IOException {
        try (Node node = Realms.embedded(Shared.folder("hanging-" + topic), Realms.yaml())
                .start()
                .awaitReady()) {
            App app = new App(node, "signed", "app");
            String kept = app.token();
            String revoked = app.token();
            app.revoke(revoked).assertOk();
            await().until(() -> revocations(node) == 1);
            // So that the coordinator has recorded that commit as complete.
            app.revoke(app.logIn("alice").refresh()).assertOk();
            await().until(() -> facts(node).anyMatch(Event::hasGrantRevoked));
            node.process().kill();
            InterruptedCommit.leaveHanging(node.dataDir().resolve("kafka"), topic);
            Product.delete(node.dataDir().resolve("state"));

            node.start().awaitReady();

            assertThat(List.of(app.isActive(kept), app.isActive(revoked))).containsExactly(true, false);
            assertThat(node.process().output().contains("records of partition 0 again"))
                    .isEqualTo(rewritten);
            await().until(() -> facts(node).anyMatch(Event::hasGrantRevoked));
            assertThat(facts(node).map(Event::getId)).doesNotHaveDuplicates();
            assertThat(revocations(node)).isOne();
            try (TokenVerifier verifier = Verifiers.ready(Verifiers.of(node.realmUrl("signed")))) {
                assertThat(verifier.verify(revoked)).isEqualTo(Verifiers.REVOKED);
            }
        }
    }

    private static long revocations(Node node) {
        return facts(node).filter(Event::hasTokenRevoked).count();
    }

    private static Stream<Event> facts(Node node) {
        return Kafka.of(node).read("jeton.events").stream().flatMap(record -> EventReader.parse(record).stream());
    }
}
