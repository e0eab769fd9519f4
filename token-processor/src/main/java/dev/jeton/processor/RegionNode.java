package dev.jeton.processor;

import static java.util.concurrent.TimeUnit.SECONDS;

import dev.jeton.processor.clock.BrokerClock;
import dev.jeton.processor.clock.SteadyClock;
import dev.jeton.processor.commit.HangingTransactions;
import dev.jeton.processor.commit.OffsetStamp;
import dev.jeton.processor.feed.ChangelogFeed;
import dev.jeton.processor.feed.EventReader;
import dev.jeton.processor.kafka.AbsentTopic;
import dev.jeton.processor.kafka.Appender;
import dev.jeton.processor.kafka.Cluster;
import dev.jeton.processor.kafka.CompactedTopic;
import dev.jeton.processor.kafka.KafkaAccess;
import dev.jeton.processor.kafka.TopicSetup;
import dev.jeton.processor.kafka.TopicSpec;
import dev.jeton.processor.kafka.TopicWatch;
import dev.jeton.processor.owner.LocalPartitions;
import dev.jeton.processor.region.FactCopier;
import dev.jeton.processor.region.MirrorConsumer;
import dev.jeton.processor.region.MirroredTopics;
import dev.jeton.processor.remote.InternalServer;
import dev.jeton.processor.remote.NodeTls;
import dev.jeton.processor.remote.OwnerDirectory;
import dev.jeton.processor.remote.PeerWatch;
import dev.jeton.processor.remote.ProcessorGroup;
import dev.jeton.processor.stream.LogTrimmer;
import dev.jeton.processor.stream.StateFolder;
import dev.jeton.processor.stream.StreamSettings;
import dev.jeton.processor.stream.TokenStreams;
import dev.jeton.schemas.Topics;
import dev.jeton.schemas.internal.Presence;
import dev.jeton.schemas.internal.TopicIds;
import dev.jeton.state.query.DeliveryLog;
import dev.jeton.state.query.DenialLog;
import dev.jeton.state.query.EventLog;
import dev.jeton.state.query.SharedTopic;
import dev.jeton.state.query.TokenService;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * This process as a node of a region. It creates and owns the Kafka clients, the internal port, the {@link
 * TokenService} and, if asked, the Streams application. One thread starts it; what it hands out is thread-safe.
 */
public final class RegionNode implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(RegionNode.class);
    private static final Duration SECOND = Duration.ofSeconds(1);
    private static final Duration ANNOUNCE_INTERVAL = Duration.ofMillis(100);
    private static final Duration FLUSH_INTERVAL =
            Duration.ofSeconds(Long.getLong("jeton.rocksdb.flushSeconds", 3_600));
    private static final Duration TRIM_INTERVAL = Duration.ofSeconds(30);

    private final KafkaAccess kafka;
    private final boolean alone;
    private final boolean hasRegistry;
    private final SteadyClock clock;
    private final MeterRegistry meters;
    private final PeriodicTasks ticks = new PeriodicTasks("jeton-ticks", 1);

    // Tasks that block on Kafka or the disk have threads of their own, so that they never delay a tick.
    private final PeriodicTasks upkeep = new PeriodicTasks("jeton-upkeep", 3);
    private final Deque<Runnable> closers = new ConcurrentLinkedDeque<>();
    private final Admin admin;
    private final Cluster cluster;
    private final Appender appender;
    private final LocalPartitions local;
    private final InternalServer internal;
    private final OwnerDirectory directory;
    private final TokenService tokens;
    private final DeliveryLog deliveries;
    private volatile @Nullable TokenStreams streams;

    /**
     * Connects, and creates the topics of a new region. Blocks.
     *
     * @param tlsSeed 32 bytes that all nodes derive from the master key
     * @throws ClusterException if Kafka cannot be reached or used
     */
    public RegionNode(
            NodeSettings settings, byte[] tlsSeed, SteadyClock clock, MeterRegistry meters, Supplier<String> scrape) {
        this.kafka = settings.kafka();
        this.alone = settings.alone();
        this.clock = clock;
        this.meters = meters;
        try {
            admin = kafka.admin();
            closers.push(() -> admin.close(Duration.ZERO));
            cluster = new Cluster(admin, kafka);
            TopicSetup.Ensured topics = prepareTopics(cluster, settings);
            int partitions = topics.partitions();
            hasRegistry = topics.hasRegistry();
            BrokerClock brokerClock = new BrokerClock(clock);
            Gauge.builder("jeton.clock.skew.seconds", brokerClock::skewSeconds).register(meters);
            appender = new Appender(kafka, brokerClock);
            closers.push(appender::close);
            appender.publishMetrics(meters);
            appender.prepare(Topics.LOG, Topics.KEYS, Topics.OWNERS);
            local = new LocalPartitions(settings.region(), partitions, appender, clock, alone);
            meters.gauge(
                    "jeton.partitions.serving", local, owned -> owned.serving().count());
            EventLoopGroup loops = new MultiThreadIoEventLoopGroup(
                    Math.max(1, Runtime.getRuntime().availableProcessors() / 2),
                    new DefaultThreadFactory("jeton-internal", true),
                    NioIoHandler.newFactory());
            closers.push(() -> loops.shutdownGracefully(0, 1, SECONDS).awaitUninterruptibly());
            // The certificate is derived on first use, since a lone process never talks to another.
            Supplier<NodeTls> tls = new Lazy<>(() -> NodeTls.derive(tlsSeed));
            internal = new InternalServer(settings.internal(), loops, tls, local, scrape);
            closers.push(internal::close);
            InetSocketAddress self = InetSocketAddress.createUnresolved(settings.advertisedHost(), internal.port());
            // A lone node still announces itself, so that operators' commands can find it.
            directory = new OwnerDirectory(open(Topics.OWNERS), local, self, loops, tls);
            if (!alone) {
                directory.follow();
            }
            tokens = new LogTokenService(appender, partitions, directory::ownerOf, directory::nameOf);
            deliveries = new KafkaDeliveryLog(settings, cluster, appender, clock, closers::push);
            closers.push(ticks::close);
            closers.push(upkeep::close);
            ticks.repeat(SECOND, brokerClock::review);
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    private static TopicSetup.Ensured prepareTopics(Cluster cluster, NodeSettings settings) {
        TopicSetup setup = new TopicSetup(cluster, settings.replicationFactor());
        if (!setup.requireWholeOrNew()) {
            settings.beforeFounding().run();
        }
        return setup.ensure(settings.partitions(), settings.alone());
    }

    /** The ids that the topics with the region's state, keys, clients and events have now. */
    public Map<String, String> topicIds() {
        return Stream.of(
                        TopicSpec.STATE,
                        List.of(Topics.KEYS, Topics.EVENTS),
                        hasRegistry ? List.of(Topics.CLIENTS) : List.<String>of())
                .flatMap(List::stream)
                .collect(Collectors.toMap(
                        topic -> topic,
                        topic -> cluster.describe(topic).topicId().toString()));
    }

    /** Whether Kafka has lost a partition's records, and kept the topic. */
    public boolean isEmptied(String topic) {
        return cluster.hasEmptiedPartition(topic);
    }

    /** Tells {@code onLoss} if a topic with the region's state or keys is deleted from now on. */
    public TopicWatch watch(TopicIds topics, Consumer<String> onLoss) {
        Map<String, String> ids = new TreeMap<>(topics.getIdsMap());
        ids.remove(Topics.EVENTS);
        TopicWatch watch = new TopicWatch(cluster, ids, onLoss);
        upkeep.repeat(SECOND, local.pace().slowing(watch::areUnchanged));
        return watch;
    }

    public int partitions() {
        return local.count();
    }

    public int internalPort() {
        return internal.port();
    }

    /** What a gateway tells the others of its machine. */
    public Presence presence() {
        return Presence.newBuilder()
                .setNode(directory.ownName())
                .setClockSkewMs(appender.clockSkewMs())
                .build();
    }

    public SharedTopic keysTopic() {
        return open(Topics.KEYS);
    }

    public SharedTopic clientsTopic() {
        if (!hasRegistry) {
            return new AbsentTopic(Topics.CLIENTS);
        }
        appender.prepare(Topics.CLIENTS);
        return open(Topics.CLIENTS);
    }

    /** Another region's clients, if the mirror has begun to copy them. Blocks. */
    public Optional<SharedTopic> mirroredClients(String region) {
        return Optional.of(Topics.mirrored(region, Topics.CLIENTS))
                .filter(cluster.topics()::contains)
                .map(this::open);
    }

    /** The topic in which owners and gateways announce themselves. */
    public SharedTopic ownersTopic() {
        return open(Topics.OWNERS);
    }

    /** Hands over the keys topic of each region that is mirrored here: those so far at once, and others as they come. */
    public void followRegions(BiConsumer<String, SharedTopic> follower) {
        MirroredTopics mirrored = new MirroredTopics(
                admin, region -> follower.accept(region, open(Topics.mirrored(region, Topics.KEYS))));
        mirrored.look();
        upkeep.repeat(SECOND, local.pace().slowing(mirrored::lookQuietly));
    }

    /** Starts copying mirrored facts into the log, from the regions that {@code admitted} names at each moment. */
    public void startMirrorConsumer(Supplier<Set<String>> admitted) {
        MirrorConsumer consumer =
                new MirrorConsumer(kafka, alone, admitted, new FactCopier(tokenService(), clock, meters));
        closers.push(consumer::close);
    }

    /** See {@link OwnerDirectory#checkSelfConnection}. */
    public void checkSelfConnection() {
        if (!alone) {
            directory.checkSelfConnection();
        }
    }

    public EventLog eventLog() {
        return new EventReader(kafka);
    }

    public DenialLog denialLog(TopicIds topics, TopicWatch watch) {
        ChangelogFeed feed = new ChangelogFeed(kafka, topics, watch, local.count());
        closers.push(feed::close);
        // Followers need the heartbeats that ticks write.
        return from -> {
            local.pace().noteUse();
            return feed.read(from);
        };
    }

    public DeliveryLog deliveryLog() {
        return deliveries;
    }

    public TokenService tokenService() {
        return tokens;
    }

    /**
     * Starts the Streams application, which takes its share of the partitions. {@code onFailure} is told if it stops
     * for good.
     */
    public void startProcessor(StreamSettings settings, TopicIds topics, TopicWatch watch, Consumer<String> onFailure) {
        StateFolder folder = new StateFolder(settings.stateDir());
        // The folder's age is measured by the wall clock, which is the only one that the next start will have.
        folder.prepareFor(topics, alone, System.currentTimeMillis());
        ticks.repeat(LocalPartitions.TICK_INTERVAL, local.pace().slowing(local::tick));
        OffsetStamp stamp = OffsetStamp.ofLog(topics.getIdsOrThrow(Topics.LOG));
        TokenStreams started = new TokenStreams(kafka, settings, local, watch, stamp, meters, onFailure);
        closers.push(started::close);
        streams = started;
        directory.announceAs(started.process());
        // A lone node is looked for only by operators' commands, which wait for it.
        ticks.repeat(alone ? SECOND : ANNOUNCE_INTERVAL, directory::announce);
        if (!alone) {
            watchPeers();
        }
        upkeep.repeat(
                TRIM_INTERVAL,
                new LogTrimmer(cluster, clock, alone ? LogTrimmer.EMBEDDED_RECORDS / local.count() : Long.MAX_VALUE));
        upkeep.repeat(
                HangingTransactions.INTERVAL,
                local.pace().slowing(new HangingTransactions(cluster, local.count(), meters)));
        upkeep.repeat(FLUSH_INTERVAL, started::flushStores);
        upkeep.repeat(SECOND, local.pace().slowing(() -> markUsed(folder)));
    }

    private void watchPeers() {
        PeriodicTasks watch = new PeriodicTasks("jeton-peers", 1);
        closers.push(watch::close);
        ProcessorGroup group = new ProcessorGroup(cluster, meters.counter("jeton.processors.evicted"));
        watch.repeat(PeerWatch.INTERVAL, new PeerWatch(directory::peers, group, local::sawEnd));
    }

    private void markUsed(StateFolder folder) {
        try {
            if (isProcessorReady()) {
                folder.markUsed(System.currentTimeMillis());
            }
        } catch (IOException e) {
            // The stores are on the same disk, and will report the failure.
            LOG.debug("Cannot write to the state folder.", e);
        }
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

    /** Hands this node's partitions over, then disconnects. */
    @Override
    public void close() {
        for (Runnable closer = closers.poll(); closer != null; closer = closers.poll()) {
            closer.run();
        }
    }
}
