package dev.jeton.processor;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.jeton.processor.feed.ChangelogFeed;
import dev.jeton.processor.feed.EventReader;
import dev.jeton.processor.kafka.Appender;
import dev.jeton.processor.kafka.CompactedTopic;
import dev.jeton.processor.kafka.KafkaAccess;
import dev.jeton.processor.kafka.TopicSetup;
import dev.jeton.processor.owner.LocalPartitions;
import dev.jeton.processor.region.Copier;
import dev.jeton.processor.region.Intake;
import dev.jeton.processor.region.MirroredTopics;
import dev.jeton.processor.remote.InternalServer;
import dev.jeton.processor.remote.NodeTls;
import dev.jeton.processor.remote.OwnerDirectory;
import dev.jeton.processor.stream.LogTrimmer;
import dev.jeton.processor.stream.StreamSettings;
import dev.jeton.processor.stream.TokenStreams;
import dev.jeton.schemas.Topics;
import dev.jeton.state.query.DenialLog;
import dev.jeton.state.query.EventLog;
import dev.jeton.state.query.SharedTopic;
import dev.jeton.state.query.TokenService;
import io.micrometer.core.instrument.MeterRegistry;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.net.InetSocketAddress;
import java.time.Clock;
import java.time.Duration;
import java.util.Deque;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.kafka.clients.admin.Admin;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** This process's share of a region: its way to the log and to every partition's owner, and perhaps a processor. */
public final class RegionNode implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(RegionNode.class);
    private static final Duration ANNOUNCE_INTERVAL = Duration.ofMillis(100);
    private static final Duration TRIM_INTERVAL = Duration.ofSeconds(30);

    private final KafkaAccess kafka;
    private final boolean alone;
    private final Clock clock;
    private final MeterRegistry meters;
    private final ScheduledExecutorService timer =
            Executors.newSingleThreadScheduledExecutor(new DefaultThreadFactory("jeton-ticks", true));
    private final Deque<Runnable> closers = new ConcurrentLinkedDeque<>();
    private final Admin admin;
    private final Appender appender;
    private final LocalPartitions local;
    private final InternalServer internal;
    private final OwnerDirectory directory;
    private volatile @Nullable TokenStreams streams;

    /**
     * Connects, and creates the topics that are missing. Blocks.
     *
     * @param tlsSeed 32 bytes that all nodes derive from the master key
     * @throws ClusterException if Kafka cannot be reached or used
     */
    public RegionNode(
            NodeSettings settings, byte[] tlsSeed, Clock clock, MeterRegistry meters, Supplier<String> scrape) {
        this.kafka = settings.kafka();
        this.alone = settings.alone();
        this.clock = clock;
        this.meters = meters;
        try {
            admin = kafka.admin();
            closers.push(() -> admin.close(Duration.ZERO));
            int partitions = new TopicSetup(admin, kafka).ensure(settings.partitions(), settings.replicationFactor());
            appender = new Appender(kafka);
            closers.push(appender::close);
            appender.prepare(Topics.LOG, Topics.KEYS, Topics.OWNERS);
            local = new LocalPartitions(settings.region(), partitions, appender, clock);
            meters.gauge(
                    "jeton.partitions.serving", local, owned -> owned.serving().count());
            EventLoopGroup loops = new MultiThreadIoEventLoopGroup(
                    Math.max(1, Runtime.getRuntime().availableProcessors() / 2),
                    new DefaultThreadFactory("jeton-internal", true),
                    NioIoHandler.newFactory());
            closers.push(() -> loops.shutdownGracefully(0, 1, SECONDS).awaitUninterruptibly());
            // Not before it is needed: a lone process never talks to another.
            Supplier<NodeTls> tls = new Lazy<>(() -> NodeTls.derive(tlsSeed));
            internal = new InternalServer(settings.internal(), loops, tls, local, scrape);
            closers.push(internal::close);
            InetSocketAddress self = InetSocketAddress.createUnresolved(settings.advertisedHost(), internal.port());
            // One that is alone still announces itself, for operators' commands.
            directory = new OwnerDirectory(open(Topics.OWNERS), local, self, loops, tls);
            if (!alone) {
                directory.follow();
            }
            closers.push(timer::shutdownNow);
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    public int partitions() {
        return local.count();
    }

    public int internalPort() {
        return internal.port();
    }

    public SharedTopic keysTopic() {
        return open(Topics.KEYS);
    }

    /** Hands over the keys topic of each region that is mirrored here: those so far at once, and others as they come. */
    public void followRegions(BiConsumer<String, SharedTopic> follower) {
        MirroredTopics mirrored = new MirroredTopics(
                admin, region -> follower.accept(region, open(Topics.mirrored(region, Topics.KEYS))));
        closers.push(mirrored::close);
    }

    /** Merges the facts of the regions that are {@code admitted} at each moment. */
    public void startIntake(Supplier<Set<String>> admitted) {
        Intake intake = new Intake(kafka, alone, admitted, new Copier(tokenService(), clock, meters));
        closers.push(intake::close);
    }

    /** See {@link OwnerDirectory#rehearse}. */
    public void rehearse() {
        if (!alone) {
            directory.rehearse();
        }
    }

    public EventLog eventLog() {
        return new EventReader(kafka);
    }

    public DenialLog denialLog() {
        ChangelogFeed feed = new ChangelogFeed(kafka, admin, local.count());
        closers.push(feed::close);
        return feed;
    }

    public TokenService tokenService() {
        return new LogTokenService(appender, local, directory::ownerOf, directory::nameOf);
    }

    /** Joins the processors. {@code onFailure} is told if this one stops for good. */
    public void startProcessor(StreamSettings settings, Consumer<String> onFailure) {
        repeat(LocalPartitions.TICK_INTERVAL, local::tick);
        repeat(ANNOUNCE_INTERVAL, directory::announce);
        repeat(TRIM_INTERVAL, new LogTrimmer(admin));
        TokenStreams started = new TokenStreams(kafka, settings, local, meters, onFailure);
        closers.push(started::close);
        streams = started;
    }

    /** Whether the processor has joined, and serves all that it was given. */
    public boolean isProcessorReady() {
        TokenStreams started = streams;
        return started != null && started.isRunning() && local.areAllServing();
    }

    private CompactedTopic open(String topic) {
        CompactedTopic opened = new CompactedTopic(topic, kafka, appender, admin);
        closers.push(opened::close);
        return opened;
    }

    private void repeat(Duration interval, Runnable task) {
        Runnable surviving = () -> {
            try {
                task.run();
            } catch (RuntimeException e) {
                LOG.error("A periodic task failed.", e);
            }
        };
        var unused = timer.scheduleWithFixedDelay(surviving, interval.toMillis(), interval.toMillis(), MILLISECONDS);
    }

    /** Hands this node's partitions over, then disconnects. */
    @Override
    public void close() {
        for (Runnable closer = closers.poll(); closer != null; closer = closers.poll()) {
            closer.run();
        }
    }
}
