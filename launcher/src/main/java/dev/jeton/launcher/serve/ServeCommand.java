package dev.jeton.launcher.serve;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.jeton.gateway.Backend;
import dev.jeton.gateway.Gateway;
import dev.jeton.gateway.admin.LiveSettings;
import dev.jeton.gateway.admin.roster.Gateways;
import dev.jeton.gateway.admin.roster.Rosters;
import dev.jeton.gateway.config.ConfigFile;
import dev.jeton.gateway.config.text.Problem;
import dev.jeton.gateway.keys.KeyKeeper;
import dev.jeton.gateway.keys.KeyRing;
import dev.jeton.gateway.keys.MasterKey;
import dev.jeton.gateway.realm.Settings;
import dev.jeton.gateway.realm.registry.ClientRegistry;
import dev.jeton.gateway.realm.registry.MirroredClients;
import dev.jeton.gateway.token.log.Commands;
import dev.jeton.gateway.token.log.CutOffs;
import dev.jeton.gateway.token.log.SweptTime;
import dev.jeton.http.Listener;
import dev.jeton.launcher.broker.LocalBroker;
import dev.jeton.launcher.config.ConfigOptions;
import dev.jeton.launcher.host.DataFolder;
import dev.jeton.launcher.host.FullDisk;
import dev.jeton.launcher.host.Hangup;
import dev.jeton.launcher.host.Lifetime;
import dev.jeton.launcher.host.Logging;
import dev.jeton.launcher.host.UserErrors;
import dev.jeton.launcher.install.BackgroundSharing;
import dev.jeton.launcher.region.MasterKeys;
import dev.jeton.launcher.region.Membership;
import dev.jeton.processor.RegionNode;
import dev.jeton.processor.clock.SteadyClock;
import dev.jeton.processor.kafka.Deadlines;
import dev.jeton.processor.kafka.KafkaAccess;
import dev.jeton.schemas.Topics;
import dev.jeton.state.query.Deadline;
import dev.jeton.state.query.RegionTime;
import dev.jeton.state.query.TokenService;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.net.URI;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code jeton serve}. Whatever can be checked without changing anything is checked first. */
@Command(
        name = "serve",
        description = "Run Jeton: alone with an embedded broker, or with --kafka as one node of a cluster.")
public final class ServeCommand implements Runnable {
    private static final Logger LOG = LoggerFactory.getLogger(ServeCommand.class);

    enum LogFormat {
        TEXT,
        JSON
    }

    @Mixin
    private ConfigOptions files = new ConfigOptions();

    @Mixin
    private ListenOptions listen = new ListenOptions();

    @Mixin
    private ClusterOptions cluster = new ClusterOptions();

    @Option(
            names = "--log-format",
            paramLabel = "FORMAT",
            description = "text (the default), or json, which adds a line for each token.")
    private LogFormat logFormat = LogFormat.TEXT;

    private final Lifetime lifetime = new Lifetime();
    private final SteadyClock clock = SteadyClock.SYSTEM;
    private volatile @Nullable LiveSettings live;

    @Override
    public void run() {
        if (logFormat == LogFormat.JSON) {
            Logging.useJson();
        }
        lifetime.run(this::start);
    }

    private void start() {
        cluster.check();
        Optional<KafkaAccess> external = cluster.externalKafka();
        Optional<MasterKey> clusterKey = external.map(kafka -> MasterKeys.required());
        Listener listener = listen.claim(lifetime);
        URI url = ListenOptions.urlOf(listener);
        ConfigFile config = new ConfigFile(files.file(), url);
        Optional<Settings> given =
                cluster.role().servesClients() && !files.isFirstRun() ? Optional.of(config.read()) : Optional.empty();

        DataFolder folder = lifetime.own(DataFolder.lock(files.dataDir()));
        MasterKey master = clusterKey.orElseGet(() -> MasterKeys.forEmbedded(folder));
        Logging.keepIn(folder.subfolder("logs"));
        PrometheusMeterRegistry meters = NodeMetrics.create(lifetime);

        // Beside Kafka's start, so that callers hear 503 instead of nothing.
        Settings early = given.orElse(Settings.withoutRealms(url));
        CompletableFuture<Gateway> opening = CompletableFuture.supplyAsync(
                () -> new Gateway(listener, () -> live == null ? early : live.get(), clock, meters));
        lifetime.own(() -> opening.join().close());

        KafkaAccess kafka = external.orElseGet(() -> LocalBroker.start(folder, lifetime::own));
        RegionNode node = lifetime.own(new RegionNode(
                cluster.nodeSettings(kafka, folder), master.derive(MasterKey.NODE_TLS), clock, meters, meters::scrape));
        Membership member = join(node, master);
        DefaultConfig defaults = new DefaultConfig(files, folder);
        // Before the processor starts, so that a refusal disturbs nothing.
        Optional<Settings> first = cluster.role().servesClients()
                ? Optional.of(firstSettings(given, config, defaults, member.keys()))
                : Optional.empty();
        // Read beside the processor's start.
        Optional<ClientRegistry> registry = first.map(any -> new ClientRegistry(node.clientsTopic(), System::nanoTime));
        if (cluster.role().processes()) {
            // First, so that a refusal of its topic disturbs no other processor.
            cluster.startJsonEvents(kafka, node.partitions(), lifetime);
            process(member, folder, meters);
        }

        // Again, so that it is closed first: requests drain while the rest still runs.
        Gateway gateway = lifetime.own(opening.join());
        String metricsUrl = "http://" + cluster.internalHost() + ":" + node.internalPort() + "/metrics";
        if (first.isPresent()) {
            LiveSettings settings = follow(member, config, first.get(), folder);
            serve(gateway, member, settings, registry.orElseThrow(), meters);
            settings.watch(registry.orElseThrow(), meters);
            Hangup.handle(settings::reload);
            TokenService tokens = node.tokenService();
            if (await(
                    () -> tokens.isReady(Deadlines.after(Duration.ofSeconds(1))).join())) {
                onReady(new Welcome(settings.get(), url, folder).text(files.file(), metricsUrl));
            }
        } else {
            gateway.serveHealthOnly(node::isProcessorReady);
            if (await(node::isProcessorReady)) {
                onReady("The processor is ready, with metrics at " + metricsUrl);
            }
        }
    }

    private Membership join(RegionNode node, MasterKey master) {
        if (cluster.partitions().filter(wanted -> wanted != node.partitions()).isPresent()) {
            throw new Problem("The topic " + Topics.LOG + " has " + node.partitions()
                    + " partitions, which --partitions cannot change; leave the flag out.");
        }
        node.checkSelfConnection();
        KeyRing keys = KeyRing.open(
                node.keysTopic(), master, cluster.region(), node.partitions(), Membership.founding(node, false));
        Membership member = Membership.of(node, keys, lifetime::fail);
        node.followRegions(keys::follow);
        return member;
    }

    private void process(Membership member, DataFolder folder, MeterRegistry meters) {
        // The region's upgrade can be finished while this node is down. Its folder holds nothing that Kafka lacks.
        if (!cluster.isEmbedded()) {
            folder.raiseFormat();
        }
        member.startProcessor(
                cluster.streamSettings(folder),
                why -> lifetime.fail(FullDisk.explain(files.dataDir(), why).orElse(why)));
        AcceptedRegions accepted = new AcceptedRegions(member.keys());
        member.node().startMirrorConsumer(accepted);
        meters.gauge("jeton.regions.ignored", accepted, AcceptedRegions::ignored);
    }

    private LiveSettings follow(Membership member, ConfigFile config, Settings first, DataFolder folder) {
        RegionNode node = member.node();
        KeyRing keys = member.keys();
        TokenService tokens = node.tokenService();
        RegionTime regionTime = new SweptTime(tokens);
        KeyKeeper keeper = new KeyKeeper(keys, clock::millis, regionTime);
        Rosters rosters = new Rosters(
                keys,
                new Gateways(node.ownersTopic(), folder.nodeId(), node::presence, System::nanoTime),
                new CutOffs(new Commands(cluster.region()), tokens, clock),
                regionTime,
                clock::millis);
        LiveSettings settings = lifetime.own(
                new LiveSettings(config, first, keeper, rosters, cluster.isEmbedded(), UserErrors::sentenceFor));
        live = settings;
        return settings;
    }

    private void serve(
            Gateway gateway, Membership member, LiveSettings settings, ClientRegistry registry, MeterRegistry meters) {
        if (!await(settings::reviewRosters) || !await(() -> hasRead(registry))) {
            return;
        }
        RegionNode node = member.node();
        KeyRing keys = member.keys();
        Backend backend = new Backend(
                cluster.region(),
                node.tokenService(),
                node.denialLog(keys.topics(), member.watch()),
                node.eventLog(),
                node.deliveryLog(),
                keys,
                registry);
        lifetime.own(settings.keeper().start(gateway.serve(backend)));
        lifetime.own(new MirroredClients(registry, () -> keys.regions().accepted(), node::mirroredClients, clock));
        meters.gauge("jeton.registry.clients", registry, ClientRegistry::size);
        meters.gauge("jeton.registry.fullness", registry, ClientRegistry::fullness);
    }

    private static boolean hasRead(ClientRegistry registry) {
        return registry.catchUp(Deadlines.after(Duration.ofSeconds(5)))
                .handle((read, failure) -> failure == null)
                .join();
    }

    private Settings firstSettings(Optional<Settings> given, ConfigFile config, DefaultConfig defaults, KeyRing keys) {
        if (given.isEmpty()) {
            defaults.writeStarter(keys);
        }
        Settings first = given.orElseGet(config::read);
        defaults.check(first, keys, clock.millis());
        defaults.remember();
        return first;
    }

    private void onReady(String text) {
        if (logFormat == LogFormat.JSON) {
            LOG.info("{}", text);
        } else {
            System.out.println(text);
        }
        // Only now, so that it does not slow this start.
        BackgroundSharing.startIfUseful().ifPresent(lifetime::own);
    }

    /** Returns false if the process has failed meanwhile. */
    private boolean await(BooleanSupplier ready) {
        Deadline patience = Deadlines.after(Duration.ofSeconds(30));
        while (!lifetime.hasFailed() && !ready.getAsBoolean()) {
            if (Deadlines.hasPassed(patience)) {
                LOG.info("Not ready yet: waiting until every partition has a processor that has caught up.");
                patience = Deadlines.after(Duration.ofMinutes(1));
            }
            LockSupport.parkNanos(MILLISECONDS.toNanos(25));
        }
        return !lifetime.hasFailed();
    }
}
