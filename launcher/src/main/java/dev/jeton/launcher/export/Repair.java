package dev.jeton.launcher.export;

import static java.util.Objects.requireNonNull;

import dev.jeton.gateway.config.text.Problem;
import dev.jeton.gateway.keys.KeyRing;
import dev.jeton.gateway.keys.KeyTransfer;
import dev.jeton.gateway.realm.Principal;
import dev.jeton.gateway.realm.registry.ClientRegistry;
import dev.jeton.gateway.realm.registry.RecordCopier;
import dev.jeton.launcher.operator.Region;
import dev.jeton.processor.RegionNode;
import dev.jeton.processor.RegionRepair;
import dev.jeton.processor.clock.SteadyClock;
import dev.jeton.processor.kafka.Cluster;
import dev.jeton.processor.kafka.TopicSetup;
import dev.jeton.processor.kafka.TopicSpec;
import dev.jeton.schemas.Topics;
import dev.jeton.schemas.events.ClientChanged;
import dev.jeton.schemas.internal.TopicIds;
import dev.jeton.state.query.SharedTopic;
import dev.jeton.state.store.EntryTransfer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The steps of {@code jeton repair}, on a region whose nodes are stopped. It only merges, so it can be repeated. Until it
 * has finished, the deployment's record calls the lost topics lost, and no node starts.
 */
final class Repair {
    private static final String LOST = "lost";

    /**
     * What a repair did.
     *
     * @param lost the topics that it rebuilt, other than the keys
     * @param facts how many it merged again
     * @param revokedUntilMs the time up to which it revoked every grant, if it had to
     * @param outdated the clients that it has disabled, since the export is older than their last change
     */
    record Outcome(
            List<String> lost, boolean keysLost, long facts, OptionalLong revokedUntilMs, List<Principal> outdated) {}

    private final Region region;
    private final Optional<ExportFile> export;
    private final boolean revokeOlder;
    private final Cluster cluster;
    private final Optional<KeyRing> survivingKeys;
    private final int partitions;
    private final RegionRepair topics;
    private final TopicIds recorded;

    /** Looks at what is left of the region, and changes nothing. */
    Repair(Region region, Optional<ExportFile> export, boolean revokeOlder) {
        this.region = region;
        this.export = export;
        this.revokeOlder = revokeOlder;
        cluster = region.kafka().cluster();
        survivingKeys = cluster.hasRecords(Topics.KEYS) ? Optional.of(region.keys()) : Optional.empty();
        partitions = survivingKeys.map(KeyRing::partitions).orElseGet(this::partitionsWithoutKeys);
        topics = region.kafka().repair(partitions);
        recorded = survivingKeys.map(KeyRing::topics).orElse(TopicIds.getDefaultInstance());
    }

    /** Makes every check before it writes anything. */
    Outcome run(Optional<String> givenName, OptionalInt replicationFactor) {
        String name = regionName(givenName);
        List<String> lost = new ArrayList<>(topics.lostTopics(recorded));
        List<String> changelogs =
                lost.stream().filter(topic -> !topic.equals(Topics.LOG)).toList();
        OptionalLong unknownUntilMs = changelogs.isEmpty() ? OptionalLong.empty() : revocationsUnknownUntil();
        if (topics.hasLostClients(recorded)) {
            if (export.isEmpty() && !revokeOlder) {
                throw new Problem(
                        "The clients that were made at run time are lost; give an export with --file, or go on without them with --revoke-older.");
            }
            lost.add(Topics.CLIENTS);
        }
        survivingKeys.ifPresent(keys -> export.ifPresent(given -> keysIn(given).requireSameDeployment(keys)));

        KeyRing keys = recreateTopics(lost, name, replicationFactor);
        RegionNode node = region.node(keys.region(), partitions, replicationFactor);
        Map<String, String> ids = node.topicIds();
        topics.seed(changelogs, requireNonNull(ids.get(Topics.LOG)));
        long facts = refill(node, keys, unknownUntilMs);
        List<Principal> outdated =
                export.isPresent() || lost.contains(Topics.CLIENTS) ? restoreClients(node) : List.of();
        recordRepaired(keys, ids);
        return new Outcome(lost, survivingKeys.isEmpty(), facts, unknownUntilMs, outdated);
    }

    /** Marks the lost topics as lost first, so that no node starts on a repair that broke off. */
    private KeyRing recreateTopics(List<String> lost, String name, OptionalInt replicationFactor) {
        TopicIds.Builder marked = recorded.toBuilder();
        lost.forEach(topic -> marked.putIds(topic, LOST));
        survivingKeys.ifPresent(keys -> keys.put(marked.build()));
        new TopicSetup(cluster, replicationFactor).ensure(partitions, region.hasOwnBroker());
        return survivingKeys.orElseGet(() -> foundAgain(name, marked.build()));
    }

    /** Writes all that is still known to the log: from the log itself, the export and the events. Returns how many facts. */
    private long refill(RegionNode node, KeyRing keys, OptionalLong unknownUntilMs) {
        topics.replayLog();
        Importer importer = new Importer(keys.region(), node.tokenService());
        export.ifPresent(given -> {
            keysIn(given).unpack(keys);
            importer.merge(given);
        });
        unknownUntilMs.ifPresent(untilMs -> importer.merge(keys.rosters().stream()
                .map(roster -> EntryTransfer.localCutOff(roster.getRealm(), untilMs, "jeton repair"))
                .toList()));
        return topics.replayEvents(region.keys().regions().accepted(), node.tokenService(), SteadyClock.SYSTEM);
    }

    /**
     * The events say which clients have changed since the export, but not how. So each of those that the registry now has
     * in an older state is disabled: it may have been deleted, or its secret may have leaked. One that it lacks gets a stand-in.
     */
    private List<Principal> restoreClients(RegionNode node) {
        ClientRegistry registry = Region.clientsOf(node);
        export.ifPresent(given -> Importer.mergeClients(given, registry));
        Map<Principal, Long> changedAtMs = new HashMap<>();
        Set<Principal> existing = new LinkedHashSet<>();
        node.eventLog()
                .read(
                        0,
                        fact -> {
                            if (fact.hasClientChanged()) {
                                ClientChanged change = fact.getClientChanged();
                                Principal client = Principal.client(change.getRealm(), change.getClientId());
                                changedAtMs.merge(client, fact.getTimeMs(), Math::max);
                                existing.add(client);
                                if (change.getKindsList().contains(ClientChanged.Kind.DELETED)) {
                                    existing.remove(client);
                                }
                            }
                        },
                        atEnd -> !atEnd);
        RecordCopier copier = new RecordCopier(registry);
        List<Principal> outdated = copier.disableOlderThan(changedAtMs, Region.actor(), SteadyClock.SYSTEM.millis());
        return Stream.concat(outdated.stream(), copier.standInFor(existing, Region.actor()).stream())
                .toList();
    }

    private void recordRepaired(KeyRing keys, Map<String, String> ids) {
        boolean sameEvents =
                export.isEmpty() && recorded.getIdsOrDefault(Topics.EVENTS, "").equals(ids.get(Topics.EVENTS));
        keys.put(recorded.toBuilder()
                .putAllIds(ids)
                .setRepairs(recorded.getRepairs() + 1)
                .setEventsComplete(recorded.getEventsComplete() && sameEvents)
                .build());
    }

    private String regionName(Optional<String> given) {
        Optional<String> known = survivingKeys.map(KeyRing::region).or(topics::regionName);
        if (given.isPresent() && known.isPresent() && !given.equals(known)) {
            throw new Problem("This Kafka holds the region '" + known.get()
                    + "', which --region cannot change; leave the flag out.");
        }
        return known.or(() -> given)
                .orElseThrow(() -> new Problem("Nothing says which region this is any more; name it with --region."));
    }

    /** Until when revocations are unknown. Refuses to go on in that case, unless the operator has said what to do. */
    private OptionalLong revocationsUnknownUntil() {
        OptionalLong eventsSinceMs = topics.eventsKnownSince(recorded, System.currentTimeMillis());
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

    private int partitionsWithoutKeys() {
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

    private KeyRing foundAgain(String name, TopicIds ids) {
        SharedTopic topic = region.kafka().keysTopic();
        return export.map(given -> keysIn(given).open(topic, name, partitions, ids))
                .orElseGet(() -> KeyRing.open(topic, region.master(), name, partitions, ids));
    }

    private KeyTransfer keysIn(ExportFile file) {
        return new KeyTransfer(region.master(), file.header().getKeysList());
    }
}
