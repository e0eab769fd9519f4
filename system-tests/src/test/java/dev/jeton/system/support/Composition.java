package dev.jeton.system.support;

import dev.jeton.system.harness.Broker;
import dev.jeton.system.harness.Child;
import dev.jeton.system.harness.Node;
import dev.jeton.system.harness.Product;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.Base64;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.snakeyaml.engine.v2.api.Load;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.schema.CoreSchema;

/**
 * A compose file's services as local processes, with its commands and settings. Only addresses and paths change, and
 * {@code jeton broker} stands in for the Kafka image.
 */
public final class Composition implements AutoCloseable {
    public static final String MASTER_KEY = Base64.getEncoder().encodeToString(new SecureRandom().generateSeed(32));

    private final Path folder;
    private final Map<String, Map<String, Object>> services;
    private final Map<String, Integer> ports = new HashMap<>();
    private final Map<String, Broker> brokers = new LinkedHashMap<>();
    private final Map<String, Node> nodes = Collections.synchronizedMap(new LinkedHashMap<>());

    @SuppressWarnings("unchecked")
    public Composition(String file, Path folder) throws IOException {
        this.folder = folder;
        Object yaml = new Load(
                        LoadSettings.builder().setSchema(new CoreSchema()).build())
                .loadFromString(Files.readString(Product.CHECKOUT.resolve(file)));
        services = (Map<String, Map<String, Object>>) ((Map<String, Object>) yaml).get("services");
        // The deployment's own realms, and the tests' after them.
        for (String name : List.of("jeton.yaml", "regions.yaml")) {
            String own = Files.readString(Product.CHECKOUT.resolve("deploy").resolve(name));
            Product.write(
                    folder.resolve(name),
                    own.replace("clients\n", "demo\n").replace("  root:", "  staff:")
                            + Realms.yaml().split("\nrealms:", 2)[1]);
        }
    }

    /** Starts the brokers, and then all Jeton nodes at the same moment. */
    public Composition up() {
        named("kafka").forEach(name -> brokers.put(name, broker(name).start()));
        brokers.values().forEach(Broker::awaitReady);
        services.keySet().stream()
                .filter(name -> command(name).indexOf("serve") == 0)
                .forEach(name -> add(name, name));
        nodes.values().forEach(Node::awaitReady);
        return this;
    }

    /** Starts another node like {@code service}. */
    public Node add(String name, String service) {
        Map<String, String> environment = new HashMap<>(Realms.environment());
        environment.putAll(environment(service));
        List<String> command = command(service);
        Node node =
                new Node(folder.resolve(name), portOf(name + ":8080"), environment, command.subList(1, command.size()));
        nodes.put(name, node);
        return node.start();
    }

    /** Starts a service that is no node, and returns at once. */
    public Child run(String service) {
        return Product.run(folder.resolve(service), Product.shortLived(environment(service)), command(service));
    }

    public List<Node> running(String prefix) {
        return List.copyOf(nodes.entrySet()).stream()
                .filter(node ->
                        node.getKey().startsWith(prefix) && node.getValue().isRunning())
                .map(Map.Entry::getValue)
                .toList();
    }

    public Map<String, Broker> brokers() {
        return brokers;
    }

    public Kafka kafka() {
        return Kafka.at(brokers.values().stream().map(Broker::address).collect(Collectors.joining(",")));
    }

    private Broker broker(String name) {
        // The image's own value. The stand-in's suits a broker that fsyncs, and makes each small fetch a long scan.
        Map<String, String> settings = new HashMap<>(Map.of("log.index.interval.bytes", "4096"));
        environment(name).forEach((variable, value) -> {
            if (variable.startsWith("KAFKA_")) {
                settings.put(
                        variable.substring("KAFKA_".length())
                                .toLowerCase(Locale.ROOT)
                                .replace('_', '.'),
                        value);
            }
        });
        return new Broker(folder.resolve(name), portOf(name + ":9092"), Product.SHORT_LIVED, settings);
    }

    private Stream<String> named(String prefix) {
        return services.keySet().stream().filter(name -> name.startsWith(prefix));
    }

    private List<String> command(String service) {
        return ((List<?>) services.get(service).getOrDefault("command", List.of()))
                .stream().map(word -> localised((String) word)).toList();
    }

    private Map<String, String> environment(String service) {
        return ((Map<?, ?>) services.get(service).getOrDefault("environment", Map.of()))
                .entrySet().stream()
                        .collect(Collectors.toMap(
                                entry -> (String) entry.getKey(), entry -> localised((String) entry.getValue())));
    }

    private String localised(String value) {
        Pattern hosts = Pattern.compile("\\b(" + String.join("|", services.keySet()) + ")\\b(:\\d+)?");
        return hosts.matcher(value)
                .replaceAll(host -> host.group(2) == null ? "127.0.0.1" : "127.0.0.1:" + portOf(host.group()))
                .replaceAll("\\$\\{JETON_MASTER_KEY.*}", MASTER_KEY)
                .replaceAll("\\$\\{DEMO_CLIENT_SECRET.*}", Realms.SECRET)
                .replaceAll("\\$\\{ADMIN_PASSWORD.*}", Realms.SECRET)
                .replace("/etc/jeton", folder.toString());
    }

    private int portOf(String address) {
        return ports.computeIfAbsent(address, key -> Product.freePort());
    }

    @Override
    public void close() {
        nodes.values().forEach(Node::close);
        brokers.values().forEach(Broker::close);
    }
}
