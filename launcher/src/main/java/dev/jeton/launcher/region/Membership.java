package dev.jeton.launcher.region;

import static java.util.Objects.requireNonNull;

import dev.jeton.gateway.keys.KeyRing;
import dev.jeton.processor.RegionNode;
import dev.jeton.processor.kafka.TopicSetup;
import dev.jeton.processor.kafka.TopicSpec;
import dev.jeton.processor.kafka.TopicWatch;
import dev.jeton.processor.stream.StreamSettings;
import dev.jeton.schemas.Topics;
import dev.jeton.schemas.internal.TopicIds;
import java.util.Map;
import java.util.function.Consumer;

/** A node's place in a region whose topics are the ones that it was founded on. */
public record Membership(RegionNode node, KeyRing keys, TopicWatch watch) {
    /** What a region that is founded now records. {@code imported} says that its state begins with an export. */
    public static TopicIds founding(RegionNode node, boolean imported) {
        return TopicIds.newBuilder()
                .putAllIds(node.topicIds())
                .setSinceFounding(true)
                .setEventsComplete(!imported)
                .build();
    }

    /** Refuses a region that has lost a topic, and tells {@code onLoss} if it loses one later. */
    public static Membership of(RegionNode node, KeyRing keys, Consumer<String> onLoss) {
        checkAndRecordTopics(node, keys);
        return new Membership(node, keys, node.watch(keys.topics(), onLoss));
    }

    /** Refuses a region that has lost a topic. Otherwise records the topics' ids, if they are not recorded yet. */
    public static void checkAndRecordTopics(RegionNode node, KeyRing keys) {
        Map<String, String> actual = node.topicIds();
        TopicIds recorded = keys.topics();
        for (String topic : TopicSpec.STATE) {
            if (!recorded.getIdsOrDefault(topic, requireNonNull(actual.get(topic)))
                    .equals(actual.get(topic))) {
                throw TopicSetup.lost(topic, "is not the one that this region's state was written to");
            }
        }
        if (recorded.containsIds(Topics.CLIENTS)
                && !recorded.getIdsOrThrow(Topics.CLIENTS).equals(actual.get(Topics.CLIENTS))) {
            throw TopicSetup.lost(Topics.CLIENTS, "is not the one that this region's clients were written to");
        }
        // Refuses an emptied changelog before Streams would wipe the stores. Release one, which recorded no ids, could
        // leave one empty until its first tick.
        for (String changelog : TopicSpec.CHANGELOGS.all()) {
            if (recorded.getIdsCount() > 0 && node.isEmptied(changelog)) {
                throw TopicSetup.lost(changelog, "has an empty partition");
            }
        }
        // Release one recorded no ids. And the events hold no state, so they may be made anew.
        if (!recorded.getIdsMap().equals(actual) || (recorded.getEventsComplete() && node.isEmptied(Topics.EVENTS))) {
            keys.put(recorded.toBuilder()
                    .putAllIds(actual)
                    .setEventsComplete(false)
                    .build());
        }
    }

    public void startProcessor(StreamSettings settings, Consumer<String> onFailure) {
        node.startProcessor(settings, keys.topics(), watch, onFailure);
    }
}
