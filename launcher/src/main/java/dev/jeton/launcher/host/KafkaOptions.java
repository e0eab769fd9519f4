package dev.jeton.launcher.host;

import dev.jeton.gateway.config.text.TextFile;
import dev.jeton.processor.kafka.KafkaAccess;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/** The flags that name a Kafka cluster. Without them a command uses the data folder's embedded broker. */
public final class KafkaOptions {
    @Option(
            names = "--kafka",
            scope = CommandLine.ScopeType.INHERIT,
            paramLabel = "HOST:PORT",
            description = "Use this Kafka cluster instead of the embedded broker. Needs JETON_MASTER_KEY.")
    private @Nullable String servers;

    @Option(
            names = "--kafka-config",
            scope = CommandLine.ScopeType.INHERIT,
            paramLabel = "FILE",
            description = "Kafka client properties, such as TLS and SASL.")
    private @Nullable Path properties;

    public boolean namesCluster() {
        return servers != null;
    }

    public boolean hasProperties() {
        return properties != null;
    }

    /** Reads the properties. Empty for the embedded broker. */
    public Optional<KafkaAccess> cluster() {
        return Optional.ofNullable(servers)
                .map(given ->
                        new KafkaAccess(given, properties == null ? Map.of() : TextFile.readProperties(properties)));
    }
}
