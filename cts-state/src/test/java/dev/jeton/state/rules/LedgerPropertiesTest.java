package dev.jeton.state.rules;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jeton.schemas.events.Event;
import dev.jeton.schemas.events.Heartbeat;
import dev.jeton.schemas.internal.Report;
import dev.jeton.schemas.internal.Scan;
import dev.jeton.schemas.internal.Survey;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.ShrinkingMode;

@PropertyDefaults(tries = 200, shrinking = ShrinkingMode.OFF)
class LedgerPropertiesTest {
    private static final int STEPS = 80;

    @Property(seed = "1")
    void factsInAnyOrderAndAnyNumberOfTimesGiveWhatTheModelSays(@ForAll long seed) {
        RandomHistory history = new RandomHistory(seed, STEPS);
        Random random = new Random(seed);
        List<Event> facts = new ArrayList<>(history.partition.facts);
        history.partition.facts.stream().filter(fact -> random.nextBoolean()).forEach(facts::add);
        Collections.shuffle(facts, random);
        Partition other = new Partition("us");
        other.now = history.partition.now;
        // As with a mirror, denials are kept until a heartbeat says that no earlier fact is missing.
        Event.Builder heartbeat =
                Event.newBuilder().setVersion(1).setRegion("eu").setHeartbeat(Heartbeat.getDefaultInstance());
        other.merge(heartbeat.setTimeMs(Partition.START).build());
        for (Event fact : facts) {
            other.merge(fact);
            if (random.nextInt(10) == 0) {
                other.pass(0);
            }
        }
        history.assertAgreesWithModel(other);

        other.merge(heartbeat.setTimeMs(other.now).build());
        other.pass(0);
        history.assertAgreesWithModel(other);
    }

    @Property(seed = "2")
    void replayingTheLogGivesTheSameStoresAndFacts(@ForAll long seed) {
        Partition original = new RandomHistory(seed, STEPS).partition;
        Partition replayed = new Partition("eu");

        original.log.forEach(record -> replayed.process(record.toBuilder()));

        assertThat(replayed.facts).isEqualTo(original.facts);
        assertThat(replayed.dump()).isEqualTo(original.dump());
    }

    @Property(seed = "3")
    void lateDuplicatesReviveNothingAfterTheSweep(@ForAll long seed) {
        RandomHistory history = new RandomHistory(seed, STEPS);
        Partition partition = history.partition;
        Random random = new Random(seed);

        for (long days : List.of(1, 7, 22, 1, 60)) {
            partition.pass(days * Partition.DAY);
            List.copyOf(partition.facts).stream()
                    .filter(fact -> random.nextBoolean())
                    .forEach(partition::merge);
            history.assertAgreesWithModel(partition);
        }
    }

    @Property(seed = "5")
    void exportAndImportGiveTheSameVerdictsForGood(@ForAll long seed) {
        RandomHistory history = new RandomHistory(seed, STEPS);
        Partition original = history.partition;
        original.pass(seed % 2 == 0 ? 0 : 40 * Partition.DAY);
        Partition copy = new Partition("us");
        copy.now = original.now;
        copy.tick();

        for (String store : List.of("denylist", "cts", "allowlist")) {
            Scan.Builder scan = Scan.newBuilder().setStore(store);
            do {
                Report page = original.survey(Survey.newBuilder().setLimit(7).setScan(scan));
                page.getEntriesList()
                        .forEach(entry -> copy.process(copy.command(null).setRestore(entry)));
                scan.setFrom(page.getNext());
            } while (!scan.getFrom().isEmpty());
        }

        for (long days : List.of(0, 1, 40)) {
            copy.pass(days * Partition.DAY);
            history.assertAgreesWithModel(copy);
        }
    }

    @Property(seed = "4")
    void storageFollowsLiveTokens(@ForAll long seed) {
        RandomHistory history = new RandomHistory(seed, STEPS);
        Partition partition = history.partition;

        partition.pass(32 * Partition.DAY);

        long live = history.model.tokens().stream().filter(partition::isActive).count();
        // Each live token, its grant in two indexes, and perhaps a successor that was never delivered; and the realm's
        // reach.
        assertThat(partition.size()).isLessThanOrEqualTo(5 * live + 1);
    }
}
