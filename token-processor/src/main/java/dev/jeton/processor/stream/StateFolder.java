package dev.jeton.processor.stream;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.jeton.processor.kafka.ClusterException;
import dev.jeton.processor.kafka.TopicSetup;
import dev.jeton.processor.kafka.TopicSpec;
import dev.jeton.schemas.internal.TopicIds;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.Optional;
import java.util.stream.Collectors;
import org.apache.kafka.common.utils.Utils;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The folder of a processor's RocksDB stores. It records which topics they came from and when they were last current,
 * because stores of other topics, or old ones, would hide what the changelogs hold. One thread uses it at a time.
 */
public final class StateFolder {
    private static final Logger LOG = LoggerFactory.getLogger(StateFolder.class);

    /** An older folder may have missed deletions that the changelogs no longer have. */
    static final Duration MAX_AGE = TopicSpec.TOMBSTONE_RETENTION.dividedBy(2);

    private static final String ORIGIN = "topics";
    private static final String LAST_USE = "last-used";
    private static final String SET_ASIDE = "set-aside";

    private final Path root;
    private final Path stores;

    public StateFolder(Path root) {
        this.root = root;
        this.stores = root.resolve(TopicSetup.APPLICATION_ID);
    }

    public boolean hasStores() {
        File[] tasks = stores.toFile().listFiles(File::isDirectory);
        return tasks != null && tasks.length > 0;
    }

    /**
     * Leaves only stores that are fit for these topics.
     *
     * @param besideItsBroker whether the broker is in the same data folder, which vouches for a folder of release one
     */
    public void prepareFor(TopicIds topics, boolean besideItsBroker, long nowMs) {
        String origin = describe(topics);
        try {
            Optional<String> known = read(ORIGIN);
            boolean fits = known.map(origin::equals).orElse(besideItsBroker && !topics.getSinceFounding());
            if (hasStores() && !fits) {
                // The stores are moved and not deleted, since after an operator's mistake they could be the last copy
                // of the tokens.
                Utils.delete(root.resolve(SET_ASIDE).toFile());
                Files.move(stores, root.resolve(SET_ASIDE));
                LOG.warn(
                        "The stores in {} {}, and are restored from Kafka instead. You may delete {}.",
                        root,
                        known.isPresent() ? "came from other topics" : "do not say which topics they came from",
                        root.resolve(SET_ASIDE));
            } else if (hasStores() && known.isPresent() && !wasUsedNear(nowMs)) {
                Utils.delete(stores.toFile());
                LOG.info(
                        "The stores in {} have not been used for {} hours, and are restored from Kafka.",
                        root,
                        MAX_AGE.toHours());
            }
            if (!known.equals(Optional.of(origin))) {
                markUsed(nowMs);
                write(ORIGIN, origin);
            }
        } catch (IOException e) {
            throw new ClusterException(
                    "Cannot use the state folder " + root + " (" + e.getMessage()
                            + "); mend it, or delete it to restore it from Kafka.",
                    e);
        }
    }

    /** Call it now and then, while the stores follow their changelogs. */
    public void markUsed(long nowMs) throws IOException {
        write(LAST_USE, nowMs + "\n");
    }

    // A last use in the future counts as old too, since a clock that is behind could make any folder look recent.
    private boolean wasUsedNear(long nowMs) throws IOException {
        return read(LAST_USE)
                .map(String::strip)
                .filter(text -> text.matches("\\d{1,18}"))
                .map(Long::parseLong)
                .filter(usedMs -> Math.abs(nowMs - usedMs) <= MAX_AGE.toMillis())
                .isPresent();
    }

    private static String describe(TopicIds topics) {
        return TopicSpec.STATE.stream()
                .map(topic -> topic + "=" + topics.getIdsOrDefault(topic, "") + "\n")
                .collect(Collectors.joining("", "format=1\nrepairs=" + topics.getRepairs() + "\n", ""));
    }

    private Optional<String> read(String name) throws IOException {
        Path file = root.resolve(name);
        return Files.exists(file) ? Optional.of(new String(Files.readAllBytes(file), UTF_8)) : Optional.empty();
    }

    // Not synced: a file that a power cut loses only costs a restore.
    private void write(String name, String text) throws IOException {
        Files.move(
                Files.writeString(root.resolve(name + ".tmp"), text),
                root.resolve(name),
                StandardCopyOption.ATOMIC_MOVE);
    }
}
