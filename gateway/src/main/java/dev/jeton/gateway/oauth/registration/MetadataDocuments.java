package dev.jeton.gateway.oauth.registration;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.jeton.gateway.authentication.secret.TokenBuckets;
import dev.jeton.gateway.http.outbound.GuardedFetcher;
import dev.jeton.gateway.realm.Client;
import dev.jeton.gateway.realm.ClientPolicy;
import dev.jeton.gateway.realm.ClientRules;
import dev.jeton.gateway.realm.Principal;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.http.ErrorCode;
import dev.jeton.http.Refusal;
import dev.jeton.state.query.UnavailableException;
import java.net.URI;
import java.time.Clock;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/**
 * Clients whose id is the URL of their own metadata (draft-ietf-oauth-client-id-metadata-document). Nothing of them is
 * stored: each gateway fetches a document when it needs it, and keeps it for a while. Thread-safe.
 */
public final class MetadataDocuments {
    private static final Duration USUAL_AGE = Duration.ofMinutes(5);
    /** The least is enough for one sign-in's requests, and the most bounds how long a withdrawn redirect or key counts. */
    private static final Duration LEAST_AGE = Duration.ofSeconds(10);

    private static final Duration MOST_AGE = Duration.ofHours(1);
    /** How long the last good copy outlasts a failure of its server. */
    private static final Duration GRACE = Duration.ofHours(1);

    private static final int MAX_DOCUMENTS = 1_000;
    private static final int MAX_ID = 255;
    private static final Pattern DOT_SEGMENT = Pattern.compile("(?i)/(?:\\.|%2e){1,2}(?:/|$)");

    /** So that one slow host cannot take all of the fetcher's threads. */
    private static final int MAX_FETCHES_PER_HOST = 3;

    private record Copy(
            Client client, ClientPolicy policy, long fetchedAtNanos, Duration maxAge, boolean serverFailed) {}

    private final GuardedFetcher fetcher;
    private final ClientRules rules;
    private final LongSupplier nanos;
    private final Cache<Principal, Copy> copies =
            Caffeine.newBuilder().maximumSize(MAX_DOCUMENTS).build();
    private final Map<Principal, CompletableFuture<Client>> underWay = new ConcurrentHashMap<>();
    /** For URLs that have given no document yet, so that Jeton cannot be used to flood a host. */
    private final TokenBuckets firstFetchesPerHost;

    public MetadataDocuments(GuardedFetcher fetcher, ClientRules rules, Clock clock, LongSupplier nanos) {
        this.fetcher = fetcher;
        this.rules = rules;
        this.nanos = nanos;
        firstFetchesPerHost = new TokenBuckets(60, Duration.ofMillis(200), clock);
    }

    /** Whether the realm takes this id for a document's URL. It may still refuse that. */
    public static boolean isUrlIn(Realm realm, String id) {
        return realm.clientPolicy().documents() != null && ClientPolicy.Documents.looksLikeUrl(id);
    }

    /** The last copy that this gateway has fetched, however old. */
    public Optional<Client> known(Realm realm, String id) {
        return Optional.ofNullable(copies.getIfPresent(Principal.client(realm.name(), id)))
                .map(Copy::client);
    }

    /** For an id that {@link #isUrlIn} the realm. It fails with a {@link Refusal} that says what is wrong with the document. */
    public CompletableFuture<Client> find(Realm realm, String id) {
        Principal key = Principal.client(realm.name(), id);
        Optional<Copy> kept = Optional.ofNullable(copies.getIfPresent(key));
        Optional<Copy> current = kept.filter(copy -> copy.policy().equals(realm.clientPolicy()));
        if (current.filter(copy -> isWithin(copy, copy.maxAge())).isPresent()) {
            return completedFuture(current.get().client());
        }
        URI url = checked(id, realm.clientPolicy());
        if (kept.isEmpty()
                && !underWay.containsKey(key)
                && (fetchesFrom(url) >= MAX_FETCHES_PER_HOST
                        || !firstFetchesPerHost.take(url.getHost().toLowerCase(Locale.ROOT)))) {
            throw new UnavailableException("too many documents of that host have been asked for");
        }
        CompletableFuture<Client> fetched = underWay.computeIfAbsent(key, same -> fetch(url, realm, key));
        Optional<Copy> fallback =
                current.filter(copy -> isWithin(copy, copy.maxAge().plus(GRACE)));
        CompletableFuture<Client> renewed = fetched.whenComplete((client, failure) -> underWay.remove(key, fetched))
                .exceptionallyCompose(failure -> {
                    if (!UnavailableException.caused(failure)) {
                        copies.invalidate(key);
                        return failedFuture(failure);
                    }
                    copies.asMap()
                            .computeIfPresent(
                                    key,
                                    (same, copy) -> new Copy(
                                            copy.client(), copy.policy(), copy.fetchedAtNanos(), copy.maxAge(), true));
                    return fallback.map(copy -> completedFuture(copy.client())).orElseGet(() -> failedFuture(failure));
                });
        // Nobody waits for a server that has just failed.
        return fallback.filter(Copy::serverFailed)
                .map(copy -> completedFuture(copy.client()))
                .orElse(renewed);
    }

    private long fetchesFrom(URI url) {
        return underWay.keySet().stream()
                .filter(other ->
                        url.getHost().equalsIgnoreCase(URI.create(other.name()).getHost()))
                .count();
    }

    private CompletableFuture<Client> fetch(URI url, Realm realm, Principal key) {
        return fetcher.fetch(url, realm.clientPolicy().names(url)).thenApply(fetched -> {
            Client client = asDocument(() -> read(key.name(), fetched.json(), realm));
            Duration asked = fetched.maxAge().orElse(USUAL_AGE);
            Duration maxAge = Collections.min(List.of(Collections.max(List.of(asked, LEAST_AGE)), MOST_AGE));
            copies.put(key, new Copy(client, realm.clientPolicy(), nanos.getAsLong(), maxAge, false));
            return client;
        });
    }

    private Client read(String id, Map<String, Object> document, Realm realm) {
        MetadataFields fields = new MetadataFields(document);
        if (!id.equals(document.get("client_id"))) {
            throw MetadataFields.mistakeIn("client_id", "it must be exactly the document's URL.");
        }
        if (document.containsKey("client_secret") || document.containsKey("client_secret_expires_at")) {
            throw MetadataFields.mistakeIn("client_secret", "a document is public, and can have none.");
        }
        // MCP requires it, which the draft does not.
        if (fields.text("client_name").isEmpty()) {
            throw MetadataFields.mistakeIn("client_name", "it is missing.");
        }
        ClientPolicy.Allowance allowance =
                requireNonNull(realm.clientPolicy().documents()).allowance();
        return ClientMetadata.read(document, ClientMetadata.Door.DOCUMENT, realm)
                .toClient(id, List.of(), Client.Origin.DOCUMENT, allowance, realm, rules);
    }

    private static URI checked(String id, ClientPolicy policy) {
        URI url = asDocument(() -> {
            StrangerUris.checkFetchable("client_id", id, policy);
            URI parsed = URI.create(id);
            if (id.length() > MAX_ID
                    || !id.equals(parsed.toASCIIString())
                    || parsed.getRawPath().length() < 2
                    || DOT_SEGMENT.matcher(parsed.getRawPath()).find()) {
                throw MetadataFields.mistakeIn(
                        "client_id",
                        "the URL needs a path without dot segments, and at most " + MAX_ID + " ASCII characters.");
            }
            return parsed;
        });
        if (!policy.names(url) && !requireNonNull(policy.documents()).anyPublicHost()) {
            throw ErrorCode.INVALID_REQUEST.because(
                    "document_host", "The realm takes no client's document from that host.");
        }
        return url;
    }

    private static <T> T asDocument(Supplier<T> reading) {
        try {
            return reading.get();
        } catch (Refusal wrong) {
            throw ErrorCode.INVALID_REQUEST.because(
                    "client_document", "The client's document cannot be used. " + wrong.description());
        }
    }

    private boolean isWithin(Copy copy, Duration age) {
        return nanos.getAsLong() - copy.fetchedAtNanos() < age.toNanos();
    }
}
