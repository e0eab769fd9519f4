package dev.jeton.processor.region;

import dev.jeton.schemas.Topics;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.kafka.clients.admin.Admin;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Looks for the mirrored topics of other regions in this Kafka, and reports each region once. One thread at a time calls it.
 */
public final class MirroredTopics {
    private static final Logger LOG = LoggerFactory.getLogger(MirroredTopics.class);
    private static final Pattern KEYS = Pattern.compile("([^.]+)" + Pattern.quote(Topics.mirrored("", Topics.KEYS)));

    private final Admin admin;
    private final Consumer<String> onRegion;
    private final Set<String> known = new HashSet<>();

    public MirroredTopics(Admin admin, Consumer<String> onRegion) {
        this.admin = admin;
        this.onRegion = onRegion;
    }

    public static List<String> regionsIn(Admin admin) {
        Set<String> topics = admin.listTopics()
                .names()
                .toCompletionStage()
                .toCompletableFuture()
                .join();
        return topics.stream()
                .map(KEYS::matcher)
                .filter(Matcher::matches)
                .map(name -> name.group(1))
                .filter(region -> topics.contains(Topics.mirrored(region, Topics.EVENTS)))
                .toList();
    }

    public void look() {
        regionsIn(admin).stream().filter(known::add).forEach(onRegion);
    }

    public void lookQuietly() {
        try {
            look();
        } catch (RuntimeException e) {
            // Kafka's absence is reported elsewhere, and once.
            LOG.debug("Cannot look for other regions.", e);
        }
    }
}
