package dev.jeton.launcher.export;

import static java.util.Objects.requireNonNull;

import com.google.protobuf.ByteString;
import dev.jeton.gateway.config.RegionNames;
import dev.jeton.gateway.config.text.Problem;
import dev.jeton.gateway.keys.KeyRing;
import dev.jeton.gateway.keys.KeyTransfer;
import dev.jeton.gateway.keys.MasterKey;
import dev.jeton.launcher.host.ReplicationOption;
import dev.jeton.launcher.operator.Region;
import dev.jeton.launcher.operator.RegionOptions;
import dev.jeton.processor.RegionNode;
import dev.jeton.processor.RegionRepair;
import dev.jeton.processor.clock.SteadyClock;
import dev.jeton.processor.kafka.Cluster;
import dev.jeton.processor.kafka.TopicSetup;
import dev.jeton.processor.kafka.TopicSpec;
import dev.jeton.schemas.Format;
import dev.jeton.schemas.Topics;
import dev.jeton.schemas.events.Cause;
import dev.jeton.schemas.events.CutOff;
import dev.jeton.schemas.events.Event;
import dev.jeton.schemas.internal.Denial;
import dev.jeton.schemas.internal.Entry;
import dev.jeton.schemas.internal.Stored;
import dev.jeton.schemas.internal.TopicIds;
import dev.jeton.state.query.SharedTopic;
import dev.jeton.state.store.Keys;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * {@code jeton repair}. It only merges, so it can be repeated. Until it has finished, the deployment's record calls the
 * lost topics lost, and no node starts.
 */
@Command(
        name = "repair",
        description = "Rebuild a region that has lost a topic, from its events and an export. Stop every node first.")
public final class RepairCommand implements Runnable {
    private static final String LOST = "lost";

    /** Nothing says how long the tokens from before the events live, so their cut-off outlasts any. */
    private static final Duration LONGEST_LIFETIME = Duration.ofDays(3650);

    @Mixin
    private RegionOptions region = new RegionOptions();

    @Option(
            names = "--file",
            paramLabel = "FILE",
            description = "An export of this region or of a peer, for what is older than the events.")
    private @Nullable Path file;

    @Option(
            names = "--revoke-older",
            description = "Without such an export, end the tokens whose fate is no longer known.")
    private boolean revokeOlder;

    @Option(
            names = "--region",
            paramLabel = "NAME",
            description = "This region's name, if its keys and its events are both lost.")
    private @Nullable String name;

    @Mixin
    private ReplicationOption replication = new ReplicationOption();

    @Override
    public void run() {
        Optional.ofNullable(name).ifPresent(RegionNames::check);
        replication.check();
        MasterKey master = region.masterKey();
        Optional<ExportFile> export = Optional.ofNullable(file).map(given -> open(given, master));
        region.with(reached -> {
            if (!reached.isStopped(region.isEmbedded())) {
                throw new Problem("Jeton is running; stop every node before repairing the region.");
            }
            repair(reached, export);
        });
    }

    private void repair(Region reached, Optional<ExportFile> export) {
        Cluster cluster = reached.kafka().cluster();
        Optional<KeyRing> surviving = cluster.hasRecords(Topics.KEYS) ? Optional.of(reached.keys()) : Optional.empty();
        int partitions = surviving.map(KeyRing::partitions).orElseGet(() -> partitionsWithoutKeys(cluster, export));
        RegionRepair repair = reached.kafka().repair(partitions);
        String into = nameOf(surviving, repair);
        TopicIds recorded = surviving.map(KeyRing::topics).orElse(TopicIds.getDefaultInstance());
        List<String> lost = repair.lostTopics(recorded);
        List<String> changelogs =
                lost.stream().filter(topic -> !topic.equals(Topics.LOG)).toList();
        OptionalLong unknownUntilMs = changelogs.isEmpty()
                ? OptionalLong.empty()
                : gapBefore(repair.eventsKnownSince(recorded, System.currentTimeMillis()), export);
        surviving.ifPresent(
                keys -> export.ifPresent(given -> transferOf(given, reached).requireSameDeployment(keys)));
        TopicIds.Builder marked = recorded.toBuilder();
        lost.forEach(topic -> marked.putIds(topic, LOST));
        surviving.ifPresent(keys -> keys.put(marked.build()));

        new TopicSetup(cluster, replication.factor()).ensure(partitions);
        KeyRing keys = surviving.orElseGet(() -> foundAgain(reached, export, into, partitions, marked.build()));
        RegionNode node = reached.node(keys.region(), partitions, replication.factor());
        Map<String, String> ids = node.topicIds();
        repair.seed(changelogs, requireNonNull(ids.get(Topics.LOG)));
        repair.replayLog();
        Importer importer = new Importer(keys.region(), node.tokenService());
        export.ifPresent(given -> {
            transferOf(given, reached).unpack(keys);
            importer.merge(given);
        });
        unknownUntilMs.ifPresent(untilMs -> importer.merge(keys.rosters().stream()
                .map(roster -> cutOff(roster.getRealm(), untilMs))
                .toList()));
        long facts = repair.replayEvents(peersOf(reached.keys()), node.tokenService(), SteadyClock.SYSTEM);
        boolean sameEvents =
                export.isEmpty() && recorded.getIdsOrDefault(Topics.EVENTS, "").equals(ids.get(Topics.EVENTS));
        keys.put(recorded.toBuilder()
                .putAllIds(ids)
                .setRepairs(recorded.getRepairs() + 1)
                .setEventsComplete(recorded.getEventsComplete() && sameEvents)
                .build());
        report(lost, surviving.isEmpty(), facts, unknownUntilMs);
    }

    private void report(List<String> lost, boolean keysLost, long facts, OptionalLong revokedUntilMs) {
        List<String> rebuilt = Stream.concat(keysLost ? Stream.of(Topics.KEYS) : Stream.of(), lost.stream())
                .toList();
        System.out.println((rebuilt.isEmpty() ? "No topic was lost" : "Rebuilt " + String.join(" and ", rebuilt))
                + ", and merged " + facts + " facts again.");
        if (lost.contains(Topics.LOG)) {
            System.out.println("What the log held that no processor had applied is gone.");
        }
        if (keysLost) {
            System.out.println(
                    (file == null
                                    ? "Every JWT has ended."
                                    : "JWTs under keys that are newer than the export have ended. Withdraw again any key that you withdrew since.")
                            + " If a removed client or user was still in its grace period, end its tokens with 'jeton revoke'.");
        }
        revokedUntilMs.ifPresent(
                untilMs -> System.out.println("Every grant up to " + Instant.ofEpochMilli(untilMs) + " is revoked."));
        System.out.println("Start the nodes.");
    }

    private String nameOf(Optional<KeyRing> surviving, RegionRepair repair) {
        Optional<String> known = surviving.map(KeyRing::region).or(repair::regionName);
        if (name != null && known.filter(found -> !found.equals(name)).isPresent()) {
            throw new Problem("This Kafka holds the region '" + known.get()
                    + "', which --region cannot change; leave the flag out.");
        }
        return known.or(() -> Optional.ofNullable(name))
                .orElseThrow(() -> new Problem("Nothing says which region this is any more; name it with --region."));
    }

    /** Until when revocations are unknown. Refuses to go on in that case, unless the operator has said what to do. */
    private OptionalLong gapBefore(OptionalLong eventsSinceMs, Optional<ExportFile> export) {
        if (eventsSinceMs.isEmpty()
                || export.filter(given -> given.header().getTimeMs() >= eventsSinceMs.getAsLong())
                        .isPresent()) {
            return OptionalLong.empty();
        }
        if (!revokeOlder) {
            throw new Problem("The events go back only to " + Instant.ofEpochMilli(eventsSinceMs.getAsLong())
                    + "; give a later export with --file, or end all grants from before then with --revoke-older.");
        }
        return eventsSinceMs;
    }

    private int partitionsWithoutKeys(Cluster cluster, Optional<ExportFile> export) {
        String remaining = TopicSpec.STATE.stream()
                .filter(cluster::hasRecords)
                .findFirst()
                .orElseThrow(
                        () -> new Problem("There is no region on this Kafka to repair; import an export instead."));
        // Without the keys, nothing names the realms whose older grants would have to be revoked.
        if (export.isEmpty()
                && (!revokeOlder || !TopicSpec.CHANGELOGS.all().stream().allMatch(cluster::hasRecords))) {
            throw new Problem(
                    revokeOlder
                            ? "The keys and a changelog are both lost; give an export with --file, or start anew on an empty Kafka."
                            : "The keys are lost; give an export with --file, or end every JWT with --revoke-older.");
        }
        return cluster.describe(remaining).partitions().size();
    }

    private KeyRing foundAgain(
            Region reached, Optional<ExportFile> export, String into, int partitions, TopicIds topics) {

        SharedTopic topic = reached.kafka().keysTopic();
        return export.map(given -> transferOf(given, reached).open(topic, into, partitions, topics))
                .orElseGet(() -> KeyRing.open(topic, reached.master(), into, partitions, topics));
    }

    private static List<String> peersOf(KeyRing keys) {
        return keys.regions().entrySet().stream()
                .filter(peer -> peer.getValue().isEmpty())
                .map(Map.Entry::getKey)
                .toList();
    }

    // Revokes the realm's older grants here alone. It is a store entry and not a fact, since other regions have lost
    // nothing.
    private static Entry cutOff(String realm, long untilMs) {
        CutOff cutOff = CutOff.newBuilder().setRealm(realm).setUntilMs(untilMs).build();
        Event.Builder fact = Event.newBuilder()
                .setVersion(Format.VERSION)
                .setTimeMs(untilMs)
                .setCause(Cause.ADMINISTRATOR)
                .setActor("jeton repair")
                .setCutOff(cutOff);
        return Entry.newBuilder()
                .setKey(ByteString.copyFrom(Keys.cutOff(cutOff)))
                .setValue(Stored.newBuilder()
                        .setVersion(Format.VERSION)
                        .setKeepUntilMs(untilMs + LONGEST_LIFETIME.toMillis())
                        .setDenial(Denial.newBuilder()
                                .setRealm(realm)
                                .setCutOff(cutOff)
                                .setFact(fact)))
                .build();
    }

    private static KeyTransfer transferOf(ExportFile export, Region reached) {
        return new KeyTransfer(reached.master(), export.header().getKeysList());
    }

    private static ExportFile open(Path file, MasterKey master) {
        try {
            return ExportFile.open(file, master);
        } catch (IOException e) {
            throw Problem.with("read", file, e);
        }
    }
}
