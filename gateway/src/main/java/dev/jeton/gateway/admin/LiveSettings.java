package dev.jeton.gateway.admin;

import static java.util.concurrent.TimeUnit.SECONDS;

import dev.jeton.gateway.admin.roster.Rosters;
import dev.jeton.gateway.config.ConfigFile;
import dev.jeton.gateway.config.text.Problem;
import dev.jeton.gateway.keys.KeyKeeper;
import dev.jeton.gateway.realm.Principal;
import dev.jeton.gateway.realm.Settings;
import dev.jeton.gateway.realm.registry.ClientRegistry;
import dev.jeton.state.query.UnavailableException;
import io.micrometer.core.instrument.MeterRegistry;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The settings in force. A change to the file replaces them as a whole, or not at all. */
public final class LiveSettings implements Supplier<Settings>, AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(LiveSettings.class);

    private final ConfigFile file;
    private final KeyKeeper keeper;
    private final Rosters rosters;
    private final Function<Throwable, Optional<String>> explainer;
    private final AtomicInteger refused = new AtomicInteger();
    private final ScheduledExecutorService timer =
            Executors.newSingleThreadScheduledExecutor(new DefaultThreadFactory("jeton-config", true));
    private volatile Settings settings;
    private volatile @Nullable ClientRegistry registry;
    private @Nullable Settings waiting;

    /**
     * Blocks until the realms have their keys.
     *
     * @param alone whether no other gateway can exist. If one can, a realm that this file lacks may be that one's
     * @param explainer gives the sentence that tells an operator why a reload failed, unless the cause is a bug
     */
    public LiveSettings(
            ConfigFile file,
            Settings first,
            KeyKeeper keeper,
            Rosters rosters,
            boolean alone,
            Function<Throwable, Optional<String>> explainer) {
        this.explainer = explainer;
        this.file = file;
        this.keeper = keeper;
        this.rosters = rosters;
        this.settings = first;
        keeper.keep(first.realms().values());
        rosters.start(first, alone);
    }

    @Override
    public Settings get() {
        return rosters.narrow(settings);
    }

    public KeyKeeper keeper() {
        return keeper;
    }

    /** Looks at the file every second from now on. */
    public void watch(ClientRegistry clients, MeterRegistry meters) {
        registry = clients;
        meters.gauge("jeton.config.refused", refused);
        meters.gauge("jeton.config.outdated", rosters, Rosters::outdatedRealms);
        meters.gauge(
                "jeton.names.suspended", this, live -> live.get().suspended().size());
        var unused = timer.scheduleWithFixedDelay(() -> look(false), 1, 1, SECONDS);
    }

    /** Reads the file again, even if it seems unchanged. Returns at once. */
    public void reload() {
        timer.execute(() -> look(true));
    }

    /** Revokes the tokens of those whose removal is final. Returns whether that worked. */
    public boolean reviewRosters() {
        try {
            rosters.review();
            return true;
        } catch (CompletionException e) {
            LOG.warn(
                    "Cannot revoke the tokens of removed clients and users yet: {}.",
                    UnavailableException.unwrap(e).getMessage());
            return false;
        }
    }

    private void look(boolean asked) {
        try {
            if (asked || file.hasChanged()) {
                waiting = null;
                waiting = withoutRegistrysIds(file.read());
            }
            if (waiting != null) {
                adopt(waiting);
            }
        } catch (RuntimeException e) {
            refused.set(1);
            explainer
                    .apply(e)
                    .ifPresentOrElse(
                            why -> LOG.error("The previous configuration stays in force. {}", why),
                            () -> LOG.error("The previous configuration stays in force.", e));
        }
        reviewRosters();
    }

    // The two would share their tokens, and taking the new one out again would revoke the other's.
    private Settings withoutRegistrysIds(Settings next) {
        ClientRegistry clients = registry;
        next.realms().forEach((name, realm) -> {
            Set<String> listed = Optional.ofNullable(settings.realms().get(name))
                    .map(known -> known.fileClients().keySet())
                    .orElse(Set.of());
            for (String id : realm.fileClients().keySet()) {
                if (clients != null
                        && !listed.contains(id)
                        && clients.of(name).live(id).isPresent()) {
                    throw new Problem("The " + Principal.client(name, id)
                            + " is in the registry. Give the file's another id, or delete that one first.");
                }
            }
        });
        return next;
    }

    // If Kafka is away this throws, and the next look tries again.
    private void adopt(Settings next) {
        keeper.keep(next.realms().values());
        rosters.reload(settings, next);
        settings = next;
        waiting = null;
        refused.set(0);
        reviewRosters();
        LOG.info("The new configuration is in force.");
    }

    @Override
    public void close() {
        timer.shutdownNow();
    }
}
