package dev.jeton.processor.stream;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jeton.schemas.Topics;
import dev.jeton.schemas.internal.TopicIds;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class StateFolderTest {
    private static final long NOW = 1_800_000_000_000L;
    private static final TopicIds RELEASE_ONE =
            TopicIds.newBuilder().putIds(Topics.LOG, "a").build();
    private static final TopicIds TOPICS =
            RELEASE_ONE.toBuilder().setSinceFounding(true).build();

    @TempDir
    private Path root;

    @Test
    void storesInUseAreKeptHoweverOldTheirFolderLooks() throws IOException {
        StateFolder folder = usedWith(TOPICS);
        long muchLater = NOW + 10 * StateFolder.MAX_AGE.toMillis();
        Files.setLastModifiedTime(root.resolve("jeton/0_0"), FileTime.fromMillis(0));
        folder.markUsed(muchLater);

        folder.prepareFor(TOPICS, false, muchLater + 60_000);

        assertThat(folder.hasStores()).isTrue();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, -1})
    void storesThatMayHaveMissedTombstonesAreDropped(int direction) throws IOException {
        StateFolder folder = usedWith(TOPICS);

        folder.prepareFor(TOPICS, false, NOW + direction * (StateFolder.MAX_AGE.toMillis() + 1));

        assertThat(folder.hasStores()).isFalse();
    }

    @Test
    void storesOfOtherTopicsOrFromBeforeARepairAreSetAside() throws IOException {
        for (TopicIds.Builder other : List.of(
                TOPICS.toBuilder().putIds(Topics.LOG, "b"), TOPICS.toBuilder().setRepairs(1))) {
            StateFolder folder = usedWith(TOPICS);

            folder.prepareFor(other.build(), true, NOW);

            assertThat(folder.hasStores()).isFalse();
            assertThat(root.resolve("set-aside/0_0")).exists();
        }
    }

    @ParameterizedTest
    @CsvSource({"true, false, true", "true, true, false", "false, false, false"})
    void folderOfReleaseOneIsKeptOnlyBesideABrokerOfReleaseOne(
            boolean besideItsBroker, boolean foundedSince, boolean kept) throws IOException {
        Files.createDirectories(root.resolve("jeton/0_0"));
        StateFolder folder = new StateFolder(root);

        folder.prepareFor(foundedSince ? TOPICS : RELEASE_ONE, besideItsBroker, NOW);

        assertThat(folder.hasStores()).isEqualTo(kept);
    }

    private StateFolder usedWith(TopicIds topics) throws IOException {
        StateFolder folder = new StateFolder(root);
        folder.prepareFor(topics, false, NOW);
        Files.createDirectories(root.resolve("jeton/0_0"));
        return folder;
    }
}
