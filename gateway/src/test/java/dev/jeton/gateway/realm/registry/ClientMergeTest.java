package dev.jeton.gateway.realm.registry;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jeton.schemas.internal.ChangeStamp;
import dev.jeton.schemas.internal.ClientChange;
import dev.jeton.schemas.internal.ClientRecord;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

class ClientMergeTest {
    @Test
    void anyOrderAndAnyRepeatGiveTheSameClient() {
        for (int seed = 0; seed < 300; seed++) {
            Random random = new Random(seed);
            List<ClientRecord> records = historyOfThreeRegions(random);
            ClientRecord expected = StoredClient.mergeOf(records);
            List<ClientRecord> shuffled = new ArrayList<>(records);
            shuffled.addAll(records.subList(0, random.nextInt(records.size())));
            Collections.shuffle(shuffled, random);
            List<ClientRecord> tidied = records.stream()
                    .filter(record -> records.stream().noneMatch(other -> ClientMerge.supersedes(other, record)))
                    .toList();

            assertThat(StoredClient.mergeOf(shuffled)).as("seed %d", seed).isEqualTo(expected);
            assertThat(StoredClient.mergeOf(tidied).toBuilder().clearId().build())
                    .as("tidied, with seed %d", seed)
                    .isEqualTo(expected);
        }
    }

    @Test
    void editsElsewhereUndoNeitherANewSecretNorADisablingNorADeletion() {
        ClientRecord made = next(
                ClientRecord.getDefaultInstance(),
                1,
                client -> client.getSecretsBuilder().setHash("leaked"));
        ClientRecord renamed =
                next(made, 8, client -> client.getSettingsBuilder().setName("one"));
        ClientRecord renamedAgain =
                next(renamed, 9, client -> client.getSettingsBuilder().setName("two"));

        ClientRecord merged = StoredClient.mergeOf(List.of(
                next(made, 2, client -> client.getSecretsBuilder().setHash("new")),
                next(made, 3, client -> client.getStatusBuilder().setDisabled(true)),
                renamedAgain));

        assertThat(List.of(
                        merged.getSecrets().getHash(),
                        merged.getStatus().getDisabled(),
                        merged.getSettings().getName()))
                .containsExactly("new", true, "two");
        assertThat(ClientMerge.merge(next(made, 2, client -> client.setDeleted(true)), renamedAgain)
                        .getDeleted())
                .isTrue();
    }

    @Test
    void laterChangeWinsThoughItsWritersClockIsBehind() {
        ClientRecord made = next(
                ClientRecord.getDefaultInstance(),
                1_000,
                client -> client.getSettingsBuilder().setName("old"));

        ClientRecord edited =
                next(made, 5, client -> client.getSettingsBuilder().setName("new"));

        assertThat(ClientMerge.supersedes(edited, made)).isTrue();
    }

    // Each region edits what it knows, and now and then hears of a record. Clocks are wrong, and often equal.
    private static List<ClientRecord> historyOfThreeRegions(Random random) {
        List<ClientRecord> known = new ArrayList<>(Collections.nCopies(3, ClientRecord.getDefaultInstance()));
        List<ClientRecord> records = new ArrayList<>();
        while (records.size() < 12) {
            int region = random.nextInt(3);
            if (!records.isEmpty() && random.nextBoolean()) {
                known.set(region, ClientMerge.merge(known.get(region), records.get(random.nextInt(records.size()))));
            }
            ClientRecord before = known.get(region);
            String text = "v" + records.size();
            int choice = before.hasCreated() && !before.getDeleted() ? random.nextInt(6) : 0;
            ClientRecord after = choice == 5
                    ? before.toBuilder()
                            .setId(random.nextLong())
                            .setUsedAtMs(before.getUsedAtMs() + 1 + random.nextInt(3))
                            .build()
                    : next(before, 1 + random.nextInt(3), client -> {
                        switch (choice) {
                            case 0, 1 -> client.getSettingsBuilder().setName(text);
                            case 2 -> client.getSecretsBuilder().setHash(text);
                            case 3 ->
                                client.getStatusBuilder()
                                        .setDisabled(!before.getStatus().getDisabled());
                            default -> client.setDeleted(true);
                        }
                    });
            records.add(after);
            known.set(region, after);
        }
        return records;
    }

    private static ClientRecord next(ClientRecord before, long timeMs, Consumer<ClientRecord.Builder> edit) {
        ClientRecord.Builder wanted = before.getDeleted() ? ClientRecord.newBuilder() : before.toBuilder();
        edit.accept(wanted);
        ChangeStamp.Builder stamp = ChangeStamp.newBuilder()
                .setTimeMs(timeMs)
                .setNonce(wanted.build().toByteString().hashCode());
        return Stamps.recordOf(
                        wanted.build(),
                        before,
                        ClientChange.newBuilder().setStamp(stamp).build())
                .orElseThrow();
    }
}
