package dev.jeton.gateway.keys;

import dev.jeton.schemas.internal.Deployment;
import dev.jeton.state.id.Route;
import dev.jeton.state.query.Deadline;
import dev.jeton.state.query.SharedTopic;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.stream.Stream;

/** The keys topics of other regions, as MirrorMaker has copied them here. Thread-safe. */
final class PeerKeys {
    private static final Duration READ_TIME = Duration.ofSeconds(30);

    private final MasterKey master;
    private final Runnable onChange;
    private final Map<String, KeyRecords> byRegion = new ConcurrentSkipListMap<>();

    PeerKeys(MasterKey master, Runnable onChange) {
        this.master = master;
        this.onChange = onChange;
    }

    void follow(String region, SharedTopic topic) {
        KeyRecords records = new KeyRecords(master);
        byRegion.put(region, records);
        topic.follow((name, value) -> {
            records.read(name, value);
            onChange.run();
        });
        topic.catchUp(new Deadline(System.nanoTime() + READ_TIME.toNanos())).join();
    }

    Stream<KeyRecords> records() {
        return byRegion.values().stream();
    }

    MirroredRegions checkAgainst(Deployment own) {
        Set<String> accepted = new TreeSet<>();
        Map<String, String> ignored = new TreeMap<>();
        byRegion.forEach((region, records) -> {
            Optional<Deployment> theirs = records.deployment();
            if (theirs.isPresent()) {
                problemWith(region, theirs.get(), own)
                        .ifPresentOrElse(problem -> ignored.put(region, problem), () -> accepted.add(region));
            } else if (records.hasForeignDeployment()) {
                ignored.put(region, "it has another master key; give every region the same JETON_MASTER_KEY");
            }
        });
        return new MirroredRegions(accepted, ignored);
    }

    private static Optional<String> problemWith(String mirroredAs, Deployment theirs, Deployment own) {
        if (theirs.getRegion().equals(own.getRegion())) {
            return Optional.of("it is named '" + own.getRegion() + "' too; give each region a name of its own");
        }
        if (!theirs.getRegion().equals(mirroredAs)) {
            return Optional.of("its name is '" + theirs.getRegion() + "'; give the mirror that name");
        }
        if (Route.hintOf(theirs.getRegion()) == Route.hintOf(own.getRegion())) {
            return Optional.of(
                    "tokens cannot tell its name from '" + own.getRegion() + "'; name one of them differently");
        }
        if (theirs.getPartitions() != own.getPartitions()) {
            return Optional.of("it has " + theirs.getPartitions() + " partitions and this region has "
                    + own.getPartitions() + "; give them the same number with jeton export and jeton import");
        }
        return theirs.getTokenKey().equals(own.getTokenKey())
                ? Optional.empty()
                : Optional.of(
                        "it hashes tokens with another key, since a master key has been changed; start the newer region from an export");
    }
}
