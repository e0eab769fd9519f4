package dev.jeton.gateway.realm.registry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jeton.gateway.Fixtures;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.schemas.Format;
import dev.jeton.schemas.events.Cause;
import dev.jeton.schemas.internal.ClientOrigin;
import dev.jeton.schemas.internal.ClientRecord;
import dev.jeton.state.query.UnavailableException;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

/** Several gateways on one topic, each of which reads only when it asks to. */
class RegistryTest {
    private final TestRegion region = new TestRegion();

    @Test
    void newClientIsFoundAtOnceAndAChangedOneWhenTheLeaseIsOver() {
        ClientRegistry other = region.anotherGateway();
        assertThat(nameAt(other)).isEmpty();

        region.setName("first");
        assertThat(nameAt(other)).contains("first");
        long before = System.nanoTime();
        region.setName("second");

        assertThat(Duration.ofNanos(System.nanoTime() - before))
                .as("the writer's wait")
                .isGreaterThanOrEqualTo(ClientRegistry.LEASE);
        assertThat(nameAt(other)).as("from memory, while no time passes").contains("first");
        region.nowMs.addAndGet(ClientRegistry.LEASE.toMillis());
        assertThat(nameAt(other)).contains("second");
    }

    @Test
    void refusedChangeWritesNothing() {
        assertThatThrownBy(() -> region.change(client -> {
                    throw new IllegalArgumentException("no");
                }))
                .hasRootCauseMessage("no");

        assertThat(region.topic.records).isEmpty();
    }

    @Test
    void deletionWhoseWriterFailedIsFinishedBeforeTheIdCanBeUsedAgain() {
        region.setName("old");
        region.logIsDown = true;
        assertThatThrownBy(() -> region.change(client -> client.setDeleted(true)))
                .hasCauseInstanceOf(UnavailableException.class);
        region.logIsDown = false;

        CompletableFuture<ClientRecord> tooSoon =
                region.begin(region.anotherGateway(), none -> ClientRecord.newBuilder());
        region.keepUp();
        assertThat(tooSoon).isNotDone();
        region.nowMs.addAndGet(RegistryWriter.ABANDONED_AFTER.toMillis() + 1);
        assertThatThrownBy(tooSoon::join).hasMessageContaining("another change");
        region.keepUp();
        region.setName("new");

        assertThat(region.effects).containsExactly("[CREATED]", "[DELETED]", "cut off", "[CREATED]");
    }

    @Test
    void claimWithoutARecordIsDroppedWithoutAnEvent() {
        region.topic.refusing = key -> key.startsWith("client/");
        assertThatThrownBy(() -> region.setName("lost")).hasCauseInstanceOf(UnavailableException.class);
        region.keepUp();

        region.nowMs.addAndGet(RegistryWriter.ABANDONED_AFTER.toMillis() + 1);
        region.keepUp();

        assertThat(region.liveKeys()).isZero();
        assertThat(region.effects).isEmpty();
    }

    @Test
    void writeThatArrivesLateAndIsCompactedBringsNoClientBack() {
        ClientRecord made = region.setName("old");
        region.change(client -> client.setDeleted(true));
        region.keepUp();

        region.registry.publish(made).join();

        assertThat(region.afterRestart().orElseThrow().getDeleted()).isTrue();
        region.keepUp();
        assertThat(region.liveKeys()).isOne();
    }

    @Test
    void regionThatHearsOfADeletionEndsItsOwnTokensWithoutASecondEvent() {
        TestRegion other = new TestRegion();
        region.setName("old");
        other.hear(region);
        region.change(client -> client.setDeleted(true));
        region.setName("made anew");
        region.keepUp();

        other.hear(region);
        other.keepUp();
        int written = region.topic.records.size();
        region.hear(other);

        assertThat(other.effects).containsExactly("cut off");
        assertThat(other.afterRestart().orElseThrow().getSettings().getName()).isEqualTo("made anew");
        assertThat(region.topic.records).as("no echo").hasSize(written);
    }

    @Test
    void unusedClientExpiresByTheRegionsTimeAndNotByAGatewaysClock() {
        region.change(client -> client.setOrigin(ClientOrigin.OPEN_REGISTRATION));

        region.nowMs.addAndGet(Duration.ofDays(400).toMillis());
        region.keepUp(openRealm());
        assertThat(region.afterRestart().orElseThrow().getDeleted()).isFalse();
        region.regionMs.addAndGet(Duration.ofDays(1).toMillis());
        region.keepUp(openRealm());

        assertThat(region.afterRestart().orElseThrow().getLastChange().getCause())
                .isEqualTo(Cause.UNUSED);
        assertThat(region.effects).containsExactly("[CREATED]", "[DELETED]");
    }

    @Test
    void clientWithALiveTokenStaysAndItsDeletionIsForgottenOnlyWhenNoCopyCanRevive() {
        TestRegion stale = new TestRegion();
        region.change(client -> client.setOrigin(ClientOrigin.OPEN_REGISTRATION));
        stale.hear(region);
        region.hasTokens = true;

        passDays(2);
        region.hasTokens = false;
        passDays(0);
        passDays(89);
        assertThat(region.afterRestart().orElseThrow().getDeleted()).isFalse();
        passDays(2);
        assertThat(region.afterRestart().orElseThrow().getDeleted()).isTrue();
        passDays(31);
        region.hear(stale);

        assertThat(region.liveKeys()).isZero();
    }

    @Test
    void recordOfALaterReleaseMakesEveryAnswerUnavailable() {
        ClientRecord made = region.setName("app");

        region.registry
                .publish(
                        made.toBuilder().setVersion(Format.VERSION + 1).setId(7).build())
                .join();

        assertThatThrownBy(region::afterRestart).hasCauseInstanceOf(UnavailableException.class);
    }

    private void passDays(int days) {
        region.regionMs.set(region.nowMs.addAndGet(Duration.ofDays(days).toMillis()));
        region.keepUp(openRealm());
    }

    private static Realm openRealm() {
        return Fixtures.realmOf("registration: {open: true}");
    }

    private Optional<String> nameAt(ClientRegistry gateway) {
        return gateway.find("alpha", "app", region.deadline())
                .join()
                .map(client -> client.state().getSettings().getName());
    }
}
