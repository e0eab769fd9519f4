package dev.jeton.testkit;

import java.net.URI;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.function.Executable;

/**
 * Runs Jeton as a process of its own, on a free loopback port and with an empty data folder. In a static field it runs for the whole class, and
 * in an instance's field it starts anew for each test. Thread-safe.
 *
 * <p>The command is the system property {@code jeton.command}, or else {@code jeton} on the {@code PATH}.
 *
 * <pre>
 * &#64;RegisterExtension
 * static final JetonExtension JETON = JetonExtension.fromFile(Path.of("src/test/resources/jeton.yaml"));
 *
 * String token = JETON.realm("alpha").client("shop").forResource("orders-api").token("read");
 * </pre>
 */
public final class JetonExtension
        implements BeforeAllCallback, BeforeEachCallback, AfterEachCallback, AfterAllCallback {
    private final Configuration configuration;
    private final String secret = UUID.randomUUID().toString();
    private final Map<String, String> variables = new HashMap<>(Map.of("TEST_SECRET", secret));
    private boolean shared;
    private @Nullable ServerProcess server;

    /** The class or test whose end stops the server. A nested class's end must not. */
    private @Nullable ExtensionContext owner;

    private JetonExtension(Configuration configuration) {
        this.configuration = configuration;
    }

    /** Takes the configuration's text. In it, {@code ${TEST_SECRET}} stands for {@link #secret()}. */
    public static JetonExtension fromYaml(String yaml) {
        return new JetonExtension(new Configuration.Text(yaml));
    }

    /** Takes a configuration file. It is read where it is, so it can name other files by relative paths. */
    public static JetonExtension fromFile(Path file) {
        return new JetonExtension(new Configuration.File(file));
    }

    /** Sets an environment variable for Jeton, such as one that the configuration names. Call it before the start. */
    public synchronized JetonExtension withVariable(String name, String value) {
        if (server != null) {
            throw new IllegalStateException("Jeton is running already. Set its variables where the extension is made.");
        }
        variables.put(name, value);
        return this;
    }

    /** Keeps Jeton running until the JVM ends, so that all classes that register this instance share one start and one address. */
    public synchronized JetonExtension shared() {
        shared = true;
        return this;
    }

    /** Returns the value of {@code ${TEST_SECRET}}, which is random, and meant for the configuration's secrets and passwords. */
    public String secret() {
        return secret;
    }

    /** Returns where Jeton listens, such as {@code http://127.0.0.1:40123}. */
    public URI url() {
        return running().url();
    }

    /** Returns one of the configuration's realms. */
    public TestRealm realm(String name) {
        return new TestRealm(new RealmRoutes(url(), name), secret);
    }

    /** Returns what Jeton has logged so far, with the exact reason for each refusal. */
    public String log() {
        return running().output();
    }

    /** Runs {@code test} while Jeton answers nothing, as in an outage. Returns once Jeton is ready again, with all of its tokens. */
    public void duringOutage(Executable test) throws Throwable {
        ServerProcess paused = running();
        paused.pause();
        try {
            test.execute();
        } finally {
            paused.resume();
        }
    }

    @Override
    public void beforeAll(ExtensionContext context) {
        startFor(context);
    }

    @Override
    public void beforeEach(ExtensionContext context) {
        startFor(context);
    }

    @Override
    public void afterEach(ExtensionContext context) {
        stopAfter(context);
    }

    @Override
    public void afterAll(ExtensionContext context) {
        stopAfter(context);
    }

    private synchronized void startFor(ExtensionContext context) {
        if (server == null) {
            server = ServerProcess.start(configuration, variables);
            owner = context;
        }
    }

    private synchronized void stopAfter(ExtensionContext context) {
        if (server != null && !shared && context.equals(owner)) {
            server.close();
            server = null;
        }
    }

    private synchronized ServerProcess running() {
        if (server == null) {
            throw new IllegalStateException("Jeton is not running. Mark the extension's field with @RegisterExtension, "
                    + "and use it in a test or a @BeforeAll method, not in a field's initialiser.");
        }
        return server;
    }
}
