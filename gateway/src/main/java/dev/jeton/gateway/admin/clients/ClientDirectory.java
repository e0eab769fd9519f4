package dev.jeton.gateway.admin.clients;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.jeton.gateway.http.outbound.GuardedFetcher;
import dev.jeton.gateway.oauth.registration.MetadataDocuments;
import dev.jeton.gateway.realm.Client;
import dev.jeton.gateway.realm.ClientPolicy;
import dev.jeton.gateway.realm.Principal;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.realm.RuntimeClients;
import dev.jeton.gateway.realm.Settings;
import dev.jeton.gateway.realm.registry.ClientRegistry;
import dev.jeton.gateway.realm.registry.ClientUsage;
import dev.jeton.gateway.realm.registry.StoredClient;
import dev.jeton.http.Refusal;
import dev.jeton.schemas.internal.ClientRecord;
import dev.jeton.schemas.internal.PreviousSecret;
import dev.jeton.state.query.Deadline;
import dev.jeton.state.store.Retention;
import java.time.Clock;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Finds the clients that are not in the configuration: in the registry, or else by their metadata documents. Thread-safe. */
public final class ClientDirectory implements RuntimeClients {
    private static final Logger LOG = LoggerFactory.getLogger(ClientDirectory.class);
    private static final int MAX_READ = 10_000;

    /** A stored client as it was read under one configuration. It holds until a previous secret expires. */
    private record Read(Optional<Client> client, ClientPolicy policy, long untilMs) {}

    private record Joined(Settings given, Settings result) {}

    private record Suspended(Settings settings, Set<Principal> disabled, Set<Principal> all) {}

    private final ClientRegistry registry;
    private final ClientUsage usage;
    private final MetadataDocuments documents;
    private final Clock clock;
    private final Cache<StoredClient, Read> read =
            Caffeine.newBuilder().maximumSize(MAX_READ).executor(Runnable::run).build();
    private volatile @Nullable Joined joined;
    private volatile @Nullable Suspended suspended;

    public ClientDirectory(ClientRegistry registry, ClientUsage usage, GuardedFetcher fetcher, Clock clock) {
        this.registry = registry;
        this.usage = usage;
        this.clock = clock;
        documents = new MetadataDocuments(fetcher, RegistryClients.RULES, clock, System::nanoTime);
    }

    /** The settings, with realms that know these clients too. */
    @SuppressWarnings("ReferenceEquality") // On every request, and the settings are replaced whenever they change.
    public Settings join(Settings given) {
        Joined known = joined;
        if (known == null || known.given() != given) {
            known = new Joined(given, given.with(this));
            joined = known;
            given.realms().values().forEach(this::reportHidden);
        }
        return known.result();
    }

    private void reportHidden(Realm realm) {
        realm.fileClients().keySet().stream()
                .filter(id -> registry.of(realm.name()).live(id).isPresent())
                .forEach(id -> LOG.warn(
                        "The {} is in the registry too. The configuration's counts, and shares its tokens.",
                        Principal.client(realm.name(), id)));
    }

    /** Those whose tokens are refused for now: the suspended names, and the disabled clients. */
    @SuppressWarnings(
            "ReferenceEquality") // For each chunk of each follower, and both are replaced whenever they change.
    public Set<Principal> suspendedIn(Settings settings) {
        Set<Principal> disabled = registry.disabled();
        Suspended known = suspended;
        if (known == null || known.settings() != settings || known.disabled() != disabled) {
            Stream<Principal> unlisted = disabled.stream()
                    .filter(client -> Optional.ofNullable(settings.realms().get(client.realm()))
                            .filter(realm -> !realm.fileClients().containsKey(client.name()))
                            .isPresent());
            known = new Suspended(
                    settings,
                    disabled,
                    Stream.concat(settings.suspended().stream(), unlisted).collect(Collectors.toUnmodifiableSet()));
            suspended = known;
        }
        return known.all();
    }

    @Override
    public CompletableFuture<Optional<Client>> find(Realm realm, String id, Deadline deadline) {
        return stored(realm, id, deadline).thenCompose(found -> {
            if (found.isEmpty() && MetadataDocuments.isUrlIn(realm, id)) {
                return documents.find(realm, id).thenApply(Optional::of);
            }
            return completedFuture(found.flatMap(stored -> served(stored, realm)));
        });
    }

    @Override
    public Optional<Client> known(Realm realm, String id) {
        Optional<StoredClient> stored = registry.of(realm.name()).live(id);
        return stored.isEmpty() && MetadataDocuments.isUrlIn(realm, id)
                ? documents.known(realm, id)
                : stored.flatMap(found -> served(found, realm));
    }

    @Override
    public CompletableFuture<Standing> standingOf(Realm realm, String id, Deadline deadline) {
        return stored(realm, id, deadline)
                .thenApply(found -> found.map(ClientDirectory::standingOf).orElse(Standing.GOOD));
    }

    private static Standing standingOf(StoredClient stored) {
        if (stored.isDeleted()) {
            return Standing.DELETED;
        }
        return stored.isDisabled() ? Standing.DISABLED : Standing.GOOD;
    }

    // A document's URL is mostly not in the registry, and must not cost a call to Kafka each time.
    private CompletableFuture<Optional<StoredClient>> stored(Realm realm, String id, Deadline deadline) {
        return MetadataDocuments.isUrlIn(realm, id)
                ? registry.whenLeased(deadline)
                        .thenApply(leased -> registry.of(realm.name()).live(id))
                : registry.find(realm.name(), id, deadline);
    }

    @SuppressWarnings("ReferenceEquality") // Each reading of the configuration has a policy of its own.
    private Optional<Client> served(StoredClient stored, Realm realm) {
        if (standingOf(stored) != Standing.GOOD) {
            return Optional.empty();
        }
        long nowMs = clock.millis();
        Read known = read.getIfPresent(stored);
        if (known == null || known.policy() != realm.clientPolicy() || known.untilMs() <= nowMs) {
            known = read(stored.state(), realm, nowMs);
            read.put(stored, known);
        }
        return known.client();
    }

    private static Read read(ClientRecord record, Realm realm, long nowMs) {
        long untilMs = RegistryClients.previousAt(nowMs, record.getSecrets()).stream()
                .mapToLong(PreviousSecret::getValidUntilMs)
                .min()
                .orElse(Retention.NEVER);
        try {
            return new Read(Optional.of(RegistryClients.of(record, realm, nowMs)), realm.clientPolicy(), untilMs);
        } catch (Refusal unusable) {
            LOG.warn(
                    "The {} cannot be served. {}",
                    Principal.client(realm.name(), record.getClientId()),
                    unusable.description());
            return new Read(Optional.empty(), realm.clientPolicy(), untilMs);
        }
    }

    @Override
    public boolean listsOrigin(Realm realm, String origin) {
        return registry.of(realm.name()).listsOrigin(origin);
    }

    @Override
    public long longestAccessMs(Realm realm) {
        return registry.of(realm.name()).longestAccessMs();
    }

    @Override
    public long longestRefreshMs(Realm realm) {
        return registry.of(realm.name()).longestRefreshMs();
    }

    @Override
    public Set<String> backchannelLogoutClients(Realm realm) {
        return registry.of(realm.name()).backchannelLogoutClients();
    }

    @Override
    public boolean anyIsFapi2(Realm realm) {
        return registry.of(realm.name()).anyIsFapi2();
    }

    @Override
    public void gotToken(Realm realm, Client client, long nowMs) {
        Optional.ofNullable(realm.clientPolicy().registration())
                .ifPresent(policy -> usage.gotToken(Principal.client(realm.name(), client.id()), policy, nowMs));
    }

    @Override
    public void usedPreviousSecret(Realm realm, Client client, long nowMs) {
        if (!realm.fileClients().containsKey(client.id())) {
            usage.usedPreviousSecret(Principal.client(realm.name(), client.id()), nowMs);
        }
    }
}
