package dev.jeton.processor.region;

import static java.util.concurrent.TimeUnit.SECONDS;

import dev.jeton.schemas.Topics;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.kafka.clients.admin.Admin;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Watches this Kafka for the mirrored topics of other regions. After the constructor, it reports them on its own
 * thread.
 */
public final class MirroredTopics implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(MirroredTopics.class);
    private static final Pattern KEYS = Pattern.compile("([^.]+)" + Pattern.quote(Topics.mirrored("", Topics.KEYS)));

    private final Admin admin;
    private final Consumer<String> onRegion;
    private final Set<String> known = new HashSet<>();
    private final ScheduledExecutorService timer =
            Executors.newSingleThreadScheduledExecutor(new DefaultThreadFactory("jeton-regions", true));

    /** Starts watching. The regions that are there already are reported before this returns. */
    public MirroredTopics(Admin admin, Consumer<String> onRegion) {
        this.admin = admin;
        this.onRegion = onRegion;
        look();
        var unused = timer.scheduleWithFixedDelay(this::lookQuietly, 1, 1, SECONDS);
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

    private void look() {
        regionsIn(admin).stream().filter(known::add).forEach(onRegion);
    }

    private void lookQuietly() {
        try {
            look();
        } catch (RuntimeException e) {
            // Kafka's absence is reported elsewhere, and once.
            LOG.debug("Cannot look for other regions.", e);
        }
    }

    @Override
    public void close() {
        timer.shutdownNow();
    }
}
