package dev.jeton.verifier;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.JWSVerifier;
import com.nimbusds.jose.crypto.factories.DefaultJWSVerifierFactory;
import com.nimbusds.jose.jwk.AsymmetricJWK;
import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.OctetSequenceKey;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.Provider;
import java.security.PublicKey;
import java.text.ParseException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The realm's published keys, and the secret ones that this verifier was given. Thread-safe. */
final class Keys {
    /** A key that works with its own algorithm alone, whatever a token's header says. */
    record Key(JWK jwk, @Nullable JWSVerifier verifier) {}

    private record Published(Map<String, Key> keys, long fetchedAtNanos, Duration maxAge) {
        boolean isOlderThan(Duration age) {
            return System.nanoTime() - fetchedAtNanos > age.toNanos();
        }
    }

    /** However many unknown keys callers invent, Jeton is asked about them no more often. */
    private static final Duration LEAST_INTERVAL = Duration.ofSeconds(1);

    private final Server server;
    private final @Nullable Provider provider;
    private final Map<String, Key> shared;
    private final ReentrantLock fetching = new ReentrantLock();
    private volatile @Nullable Published published;
    private long lastAttemptNanos = System.nanoTime() - LEAST_INTERVAL.toNanos();

    Keys(Server server, List<JWK> sharedKeys, @Nullable Provider provider) {
        this.server = server;
        this.provider = provider;
        this.shared = ready(sharedKeys);
    }

    static JWK parseShared(String json) {
        try {
            return Optional.of(OctetSequenceKey.parse(json))
                    .filter(key -> key.getKeyID() != null && key.getAlgorithm() != null)
                    .orElseThrow(Keys::notExported);
        } catch (ParseException e) {
            // Without the cause, which may quote the key.
            throw notExported();
        }
    }

    private static IllegalArgumentException notExported() {
        return new IllegalArgumentException(
                "A shared key must be a JWK with kid and alg, as 'jeton keys export' prints it.");
    }

    Optional<Key> shared(String kid) {
        return Optional.ofNullable(shared.get(kid));
    }

    /** Empty only if a set of the last second lacks it. */
    Optional<Key> published(String kid) throws IOException {
        Published known = published;
        return Optional.ofNullable((known != null && known.keys().containsKey(kid) ? known : recent())
                .keys()
                .get(kid));
    }

    void refreshIfDue() throws IOException {
        Published known = published;
        if (known == null || known.isOlderThan(known.maxAge())) {
            recent();
        }
    }

    private Published recent() throws IOException {
        // Others may wait for a fetch, but not in a queue of fetches that each time out.
        boolean waited = fetching.isLocked();
        fetching.lock();
        try {
            Published known = published;
            if (known != null && !known.isOlderThan(LEAST_INTERVAL)) {
                return known;
            }
            if (waited || System.nanoTime() - lastAttemptNanos < LEAST_INTERVAL.toNanos()) {
                throw new IOException("the realm's keys cannot be fetched");
            }
            lastAttemptNanos = System.nanoTime();
            Server.Document document = server.keySet();
            Published fetched = new Published(
                    ready(JWKSet.parse(document.json()).toPublicJWKSet().getKeys()),
                    System.nanoTime(),
                    document.maxAge());
            published = fetched;
            return fetched;
        } catch (ParseException e) {
            throw new IOException("the realm's key set cannot be read", e);
        } finally {
            fetching.unlock();
        }
    }

    private Map<String, Key> ready(List<JWK> keys) {
        return keys.stream()
                .filter(key -> key.getKeyID() != null && key.getAlgorithm() != null)
                .collect(Collectors.toUnmodifiableMap(
                        JWK::getKeyID, key -> new Key(key, verifierOf(key)), (first, repeated) -> first));
    }

    /** Null for a key that does not sign. */
    private @Nullable JWSVerifier verifierOf(JWK key) {
        try {
            JWSHeader header =
                    new JWSHeader(JWSAlgorithm.parse(key.getAlgorithm().getName()));
            if (!(key instanceof AsymmetricJWK asymmetric)) {
                return new DefaultJWSVerifierFactory()
                        .createJWSVerifier(header, key.toOctetSequenceKey().toSecretKey());
            }
            PublicKey plain = asymmetric.toPublicKey();
            // Converts the key to the provider's form once, and not for every signature.
            JWSVerifier verifier = new DefaultJWSVerifierFactory()
                    .createJWSVerifier(
                            header,
                            provider == null
                                    ? plain
                                    : KeyFactory.getInstance(plain.getAlgorithm(), provider)
                                            .translateKey(plain));
            verifier.getJCAContext().setProvider(provider);
            return verifier;
        } catch (JOSEException | GeneralSecurityException notForSigning) {
            return null;
        }
    }
}
