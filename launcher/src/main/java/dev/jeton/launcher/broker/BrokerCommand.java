package dev.jeton.launcher.broker;

import dev.jeton.gateway.config.text.TextFile;
import dev.jeton.launcher.host.DataFolder;
import dev.jeton.launcher.host.Lifetime;
import dev.jeton.launcher.host.Logging;
import dev.jeton.launcher.host.Ports;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code jeton broker}. */
@Command(name = "broker", description = "Run a lone Kafka broker on loopback, for trying clusters and regions.")
public final class BrokerCommand implements Runnable {
    @Option(names = "--port", paramLabel = "N", description = "Default: 9092.")
    private int port = 9092;

    @Option(names = "--data-dir", paramLabel = "DIR", description = "Default: jeton-data/broker.")
    private Path dataDir = Path.of("jeton-data", "broker");

    @Option(
            names = "--broker-config",
            paramLabel = "FILE",
            description = "Kafka broker properties that override Jeton's.")
    private @Nullable Path overrides;

    @Override
    public void run() {
        int claimed = Ports.claim(Ports.LOOPBACK, port, "--port").getPort();
        Map<String, String> settings = BrokerSettings.open(claimed);
        if (overrides != null) {
            settings.putAll(TextFile.readProperties(overrides));
        }
        Lifetime lifetime = new Lifetime();
        lifetime.run(() -> {
            DataFolder folder = lifetime.own(DataFolder.lock(dataDir));
            Logging.keepIn(folder.subfolder("logs"));
            lifetime.own(new EmbeddedBroker(folder.subfolder(DataFolder.BROKER), settings));
            System.out.println("Kafka is ready at " + Ports.LOOPBACK + ":" + claimed
                    + (overrides == null ? ", and open to every user of this machine." : "."));
        });
    }
}
