package dev.jeton.launcher.serve;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.jeton.gateway.Backend;
import dev.jeton.gateway.Gateway;
import dev.jeton.gateway.http.Listener;
import dev.jeton.gateway.keys.KeyKeeper;
import dev.jeton.gateway.keys.KeyRing;
import dev.jeton.gateway.keys.MasterKey;
import dev.jeton.gateway.realm.Settings;
import dev.jeton.launcher.broker.LocalBroker;
import dev.jeton.launcher.config.ConfigOptions;
import dev.jeton.launcher.config.Configuration;
import dev.jeton.launcher.config.StarterConfig;
import dev.jeton.launcher.host.DataFolder;
import dev.jeton.launcher.host.Lifetime;
import dev.jeton.launcher.host.Logging;
import dev.jeton.launcher.host.Problem;
import dev.jeton.processor.RegionNode;
import dev.jeton.processor.kafka.Deadlines;
import dev.jeton.processor.kafka.KafkaAccess;
import dev.jeton.schemas.Topics;
import dev.jeton.state.query.Deadline;
import dev.jeton.state.query.TokenService;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.net.URI;
import java.time.Clock;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code jeton serve}. Whatever can be checked without changing anything is checked first. */
@Command(
        name = "serve",
        description = "Run Jeton: alone with an embedded broker, or with --kafka as one node of a cluster.")
public final class ServeCommand implements Runnable {
    private static final Logger LOG = LoggerFactory.getLogger(ServeCommand.class);

    @Mixin
    private ConfigOptions files = new ConfigOptions();

    @Mixin
    private ListenOptions listen = new ListenOptions();

    @Mixin
    private ClusterOptions cluster = new ClusterOptions();

    private final Lifetime lifetime = new Lifetime();
    private final Clock clock = Clock.systemUTC();

    @Override
    public void run() {
        lifetime.run(this::start);
    }

    private void start() {
        cluster.check();
        Optional<KafkaAccess> external = cluster.externalKafka();
        Optional<MasterKey> clusterKey = external.map(kafka -> MasterKeys.required());
        Listener listener = listen.claim();
        URI url = ListenOptions.urlOf(listener);
        Optional<Settings> given = readSettings(url);
        DataFolder folder = lifetime.own(DataFolder.lock(files.dataDir()));
        Settings settings = given.orElseGet(() -> writeSettings(folder, url));
        MasterKey master = clusterKey.orElseGet(() -> MasterKeys.forEmbedded(folder));
        Logging.keepIn(folder.subfolder("logs"));

        PrometheusMeterRegistry meters = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
        new JvmMemoryMetrics().bindTo(meters);
        // Beside Kafka's start, so that callers hear 503 instead of nothing.
        CompletableFuture<Gateway> opening =
                CompletableFuture.supplyAsync(() -> new Gateway(listener, () -> settings, clock, meters));
        lifetime.own(() -> opening.join().close());
        KafkaAccess kafka = external.orElseGet(() -> LocalBroker.start(folder, lifetime::own));
        RegionNode node = lifetime.own(
                new RegionNode(cluster.nodeSettings(kafka), master.derive("node-tls"), clock, meters, meters::scrape));
        checkPartitions(node);
        KeyRing keys = KeyRing.open(node.keysTopic(), master, cluster.region(), node.partitions());
        if (cluster.role().processes()) {
            node.startProcessor(cluster.streamSettings(folder), lifetime::fail);
        }
        // Again, so that it is closed first: requests drain while the rest still runs.
        Gateway gateway = lifetime.own(opening.join());
        String metricsUrl = "http://" + cluster.internalHost() + ":" + node.internalPort() + "/metrics";
        if (cluster.role().servesClients()) {
            lifetime.own(new KeyKeeper(keys, clock::millis)
                    .start(() -> settings.realms().values()));
            TokenService tokens = node.tokenService();
            gateway.serve(new Backend(cluster.region(), tokens, node.denialLog(), keys));
            whenReady(
                    () -> tokens.isReady(Deadlines.after(Duration.ofSeconds(1))).join(),
                    () -> new Welcome(settings, url, folder).print(System.out, files.file(), metricsUrl));
        } else {
            gateway.serveHealthOnly(node::isProcessorReady);
            whenReady(
                    node::isProcessorReady,
                    () -> System.out.println("The processor is ready, with metrics at " + metricsUrl));
        }
    }

    /** Empty where this run is to write the configuration. */
    private Optional<Settings> readSettings(URI url) {
        if (!cluster.role().servesClients()) {
            return Optional.of(new Settings(url, Map.of()));
        }
        if (files.isFirstRun() && !cluster.isEmbedded()) {
            LOG.warn("Writing a configuration for this node alone. Give all gateways the same one with --config.");
        }
        return files.isFirstRun() ? Optional.empty() : Optional.of(read(url));
    }

    private Settings writeSettings(DataFolder folder, URI url) {
        StarterConfig.writeTo(folder);
        return read(url);
    }

    private Settings read(URI url) {
        Configuration configuration = Configuration.read(files.file(), url);
        configuration.warnings().forEach(warning -> LOG.warn("{}", warning));
        return configuration.settings();
    }

    private void checkPartitions(RegionNode node) {
        if (cluster.partitions().filter(wanted -> wanted != node.partitions()).isPresent()) {
            throw new Problem("The topic " + Topics.LOG + " has " + node.partitions()
                    + " partitions, which --partitions cannot change; leave the flag out.");
        }
    }

    private void whenReady(BooleanSupplier ready, Runnable announcement) {
        Deadline patience = Deadlines.after(Duration.ofSeconds(30));
        while (!ready.getAsBoolean()) {
            if (lifetime.hasFailed()) {
                return;
            }
            if (Deadlines.hasPassed(patience)) {
                LOG.info("Not ready yet: waiting until every partition has a processor that has caught up.");
                patience = Deadlines.after(Duration.ofMinutes(1));
            }
            LockSupport.parkNanos(MILLISECONDS.toNanos(25));
        }
        announcement.run();
    }
}
