package dev.jeton.benchmarks;

import dev.jeton.benchmarks.load.Target;
import dev.jeton.benchmarks.load.WebClient;
import dev.jeton.benchmarks.peers.Server;
import dev.jeton.system.harness.Child;
import dev.jeton.system.harness.Node;
import dev.jeton.system.harness.Product;
import dev.jeton.verifier.TokenVerifier;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;

/** Jeton on its shipped defaults, with a realm for each form of token. */
final class Subject {
    static final String SECRET = UUID.randomUUID().toString();

    private static final String MASTER_KEY = Base64.getEncoder().encodeToString(new SecureRandom().generateSeed(32));
    private static final String CONFIG = """
            realms:
              reference:
                accessTokenLifetime: 1d
                clients: &clients
                  app: &app
                    secret: ${SECRET}
                    grantTypes: [client_credentials, password, refresh_token]
                    scopes: [read]
                  api: {secret: "${SECRET}", scopes: [jeton-revocations]}
                  web:
                    <<: *app
                    grantTypes: [authorization_code, refresh_token, client_credentials]
                    scopes: [openid, read]
                    redirectUris: ["https://app.example/callback"]
                    skipConsent: true
                  brief: {<<: *app, accessTokenLifetime: 2s}
                  short: {<<: *app, accessTokenLifetime: 30s, refreshTokenLifetime: 30s}
                users: &users
                  demo: {password: "${SECRET}"}
              root:
                clients:
                  ops: {<<: *app, scopes: [jeton-admin]}
              RS256: {tokenStorage: client-side, signingAlgorithm: RS256, clients: *clients, users: *users}
              ES256: {tokenStorage: client-side, clients: *clients, users: *users}
              encrypted: {tokenStorage: client-side, encryptTokens: true, clients: *clients, users: *users}
            """;

    private Subject() {}

    /** An empty folder on the checkout's own disk, since a temporary one may be in memory. */
    static Path folder(String name) {
        Path folder = Product.CHECKOUT.resolve("benchmarks/target/runs").resolve(name);
        Product.delete(folder);
        return folder;
    }

    static Node start(String name, String... flags) {
        return start(name, CONFIG, List.of(flags));
    }

    /** One that issues in the name of {@code first}, as another region of one deployment does. */
    static Node startBeside(Node first, String name, String... flags) {
        return start(name, "publicUrl: " + first.url() + "\n" + CONFIG, List.of(flags));
    }

    private static Node start(String name, String yaml, List<String> flags) {
        Path folder = folder(name);
        Path config = Product.write(folder.resolve("jeton.yaml"), yaml);
        Map<String, String> environment = new HashMap<>(Map.of("SECRET", SECRET, "JETON_MASTER_KEY", MASTER_KEY));
        // No archive is written beside a measurement. The rest is passed on, so that a profiler can be attached.
        environment.put(
                "JETON_JAVA_OPTS",
                "-Djeton.shareClasses=false " + System.getenv().getOrDefault("JETON_JAVA_OPTS", ""));
        return new Node(
                        folder,
                        environment,
                        Stream.concat(Stream.of("--config", config.toString()), flags.stream())
                                .toList())
                .start();
    }

    static Target target(Node node, String realm, String client) {
        String base = node.realmUrl(realm);
        return new Target(URI.create(base + "/access_token"), URI.create(base + "/introspect"), client, SECRET);
    }

    /** For the ES256 tokens that this node issues. */
    static TokenVerifier.Builder verifierOf(Node node) {
        return TokenVerifier.builder(URI.create(node.realmUrl("ES256")), "api", SECRET)
                .anyAudience();
    }

    static Server asServer(Node node) {
        return new Server() {
            @Override
            public Optional<Target> target(String form) {
                return Optional.of(Subject.target(node, form, "app"));
            }

            @Override
            public boolean refreshes() {
                return true;
            }

            @Override
            public WebClient webClient() throws IOException {
                return new WebClient(node.realmUrl("RS256"), "web", SECRET, SECRET);
            }

            @Override
            public void close() {
                node.close();
            }
        };
    }

    static long peakResidentMb(Child process) throws IOException {
        return megabytes(process, "VmHWM");
    }

    static long residentMb(Child process) throws IOException {
        return megabytes(process, "VmRSS");
    }

    /** Without Kafka's indexes, which are mostly holes. */
    static long bytesUnder(Node jeton, String folder) throws IOException {
        try (Stream<Path> files = Files.walk(jeton.dataDir().resolve(folder))) {
            return files.filter(file -> !file.toString().endsWith("index"))
                    .mapToLong(file -> file.toFile().length())
                    .sum();
        } catch (UncheckedIOException compactedMeanwhile) {
            return bytesUnder(jeton, folder);
        }
    }

    // Linux only.
    private static long megabytes(Child process, String field) throws IOException {
        String status = Files.readString(Path.of("/proc", String.valueOf(process.pid()), "status"));
        return Long.parseLong(status.replaceFirst("(?s).*" + field + ":\\s*(\\d+).*", "$1")) * 1024 / 1_000_000;
    }
}
