package dev.jeton.launcher.broker;

import dev.jeton.gateway.config.text.TextFile;
import dev.jeton.gateway.crypto.Randomness;
import dev.jeton.launcher.host.DataFolder;
import dev.jeton.launcher.host.Ports;
import dev.jeton.processor.kafka.KafkaAccess;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.Consumer;

/** The embedded broker of a data folder, and how its owner reaches it. */
public final class LocalBroker {
    private static final String SERVERS = "bootstrap.servers";

    private LocalBroker() {}

    /** Starts it with a new port and password, and hands it to whoever will close it. */
    public static KafkaAccess start(DataFolder folder, Consumer<AutoCloseable> owner) {
        int port = Ports.free();
        String password = Randomness.secret();
        owner.accept(new EmbeddedBroker(folder.subfolder(DataFolder.BROKER), BrokerSettings.closed(port, password)));
        KafkaAccess access = BrokerSettings.access(port, password);
        StringBuilder client = new StringBuilder(SERVERS + "=" + access.bootstrapServers() + "\n");
        access.properties()
                .forEach((name, value) ->
                        client.append(name).append('=').append(value).append('\n'));
        folder.write(DataFolder.BROKER_CLIENT, client.toString());
        return access;
    }

    /** The one that another process is running. */
    public static KafkaAccess running(Path dataDir) {
        Map<String, String> properties = TextFile.readProperties(dataDir.resolve(DataFolder.BROKER_CLIENT));
        return new KafkaAccess(properties.getOrDefault(SERVERS, ""), properties);
    }
}
