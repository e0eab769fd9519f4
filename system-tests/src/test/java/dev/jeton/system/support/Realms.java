package dev.jeton.system.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.jeton.system.harness.Node;
import dev.jeton.system.harness.Product;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.bouncycastle.crypto.generators.Argon2BytesGenerator;
import org.bouncycastle.crypto.params.Argon2Parameters;

/** The tests' configuration, with secrets that are new on every run. */
public final class Realms {
    public static final String SECRET = UUID.randomUUID().toString();
    public static final String ODD_SECRET = "a+b c:d%41&=/" + UUID.randomUUID();
    public static final String PASSWORD = "pä55 " + UUID.randomUUID();
    public static final String UPSTREAM = "http://127.0.0.1:" + Product.freePort();
    public static final List<String> ALGORITHMS = Stream.of("HS", "RS", "PS", "ES")
            .flatMap(family -> Stream.of(256, 384, 512).map(bits -> family + bits))
            .toList();

    private Realms() {}

    public static String yaml() {
        // Not through the environment, whose encoding depends on the locale.
        return resource("/realms.yaml").replace("${PASSWORD}", PASSWORD);
    }

    public static String resource(String name) {
        try (InputStream in = Realms.class.getResourceAsStream(name)) {
            return new String(in.readAllBytes(), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static Map<String, String> environment() {
        Map<String, String> environment = Product.shortLived(
                Map.of("SECRET", SECRET, "ODD_SECRET", ODD_SECRET, "PASSWORD_HASH", cheapHash(PASSWORD)));
        environment.putAll(Map.of("JWKS", Signer.KNOWN.jwks(), "STUB", Stub.url(), "UPSTREAM", UPSTREAM));
        return environment;
    }

    /** A node with an embedded broker, not yet started. */
    public static Node embedded(Path folder, String yaml, String... flags) {
        return node(folder, yaml, environment(), flags);
    }

    /** A node with the master key that all of the tests' clusters share, not yet started. Give it {@code --kafka}. */
    public static Node node(Path folder, String yaml, String... flags) {
        Map<String, String> environment = environment();
        environment.put("JETON_MASTER_KEY", Composition.MASTER_KEY);
        return node(folder, yaml, environment, flags);
    }

    private static Node node(Path folder, String yaml, Map<String, String> environment, String... flags) {
        Path config = Product.write(folder.resolve("jeton.yaml"), yaml);
        return new Node(
                folder,
                environment,
                Stream.concat(Stream.of("--config", config.toString()), Stream.of(flags))
                        .toList());
    }

    // At the real cost, logging in would take most of the tests' time.
    private static String cheapHash(String password) {
        byte[] salt = "saltsalt".getBytes(UTF_8);
        Argon2BytesGenerator generator = new Argon2BytesGenerator();
        generator.init(new Argon2Parameters.Builder(Argon2Parameters.ARGON2_id)
                .withMemoryAsKB(8)
                .withIterations(1)
                .withSalt(salt)
                .build());
        byte[] hash = new byte[32];
        generator.generateBytes(password.getBytes(UTF_8), hash);
        Base64.Encoder base64 = Base64.getEncoder().withoutPadding();
        return "$argon2id$v=19$m=8,t=1,p=1$" + base64.encodeToString(salt) + "$" + base64.encodeToString(hash);
    }
}
