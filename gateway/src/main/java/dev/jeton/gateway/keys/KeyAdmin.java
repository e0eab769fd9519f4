package dev.jeton.gateway.keys;

import com.nimbusds.jose.JWEAlgorithm;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.jwk.JWK;
import dev.jeton.gateway.realm.JwtStyle;
import dev.jeton.schemas.internal.KeyPurpose;
import dev.jeton.schemas.internal.StoredKey;
import java.text.ParseException;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.LongSupplier;

/** What an operator can do to keys. Each method blocks, and throws {@link KeyException} to refuse. */
public final class KeyAdmin {
    /** A key, without its secret. Its state is {@code next}, {@code active} or {@code retiring}. */
    public record Listing(
            String realm,
            KeyPurpose purpose,
            String algorithm,
            String kid,
            String state,
            Instant activeFrom,
            String region) {
        public Map<String, Object> toJson() {
            Map<String, Object> json = new LinkedHashMap<>();
            json.put("realm", realm);
            json.put("purpose", purpose.name().replace("_SIGNING", "").toLowerCase(Locale.ROOT));
            json.put("algorithm", algorithm);
            json.put("kid", kid);
            json.put("state", state);
            json.put("activeFrom", activeFrom.toString());
            json.put("region", region);
            return json;
        }
    }

    /** How long an imported key is kept at least, since the configuration may not name its algorithm yet. */
    private static final long LEAST_IMPORT_LIFE_MS = Duration.ofDays(1).toMillis();

    private final KeyRing ring;
    private final LongSupplier clock;

    public KeyAdmin(KeyRing ring, LongSupplier clock) {
        this.ring = ring;
        this.clock = clock;
    }

    public List<Listing> list() {
        return ring.keys().all().stream()
                .map(this::describe)
                .sorted(Comparator.comparing(Listing::realm)
                        .thenComparing(Listing::purpose)
                        .thenComparing(Listing::activeFrom))
                .toList();
    }

    /** Publishes a new key, which takes over once every cached key set has expired. */
    public Listing rotate(String realm, KeyPurpose purpose) {
        RealmKey current = current(realm, purpose);
        return add(
                next(current.spec(), current.spec().generate(ring.region())),
                current.stored().getLeadTimeMs());
    }

    /**
     * Ends a key and all of its tokens at once. If it was signing, a new key takes over at once, without waiting for
     * caches.
     */
    public void withdraw(String kid) {
        RealmKey key = byId(kid);
        if (ring.keys()
                .active(key.spec(), clock.getAsLong())
                .filter(active -> active.id().equals(kid))
                .isPresent()) {
            add(next(key.spec(), key.spec().generate(ring.region())), 0);
        }
        ring.withdraw(key);
    }

    /** Takes a private key from elsewhere as the next one. Without an {@code alg}, it has the realm's. */
    public Listing importKey(String realm, KeyPurpose purpose, JWK given, boolean now) {
        RealmKey current = current(realm, purpose);
        if (!given.isPrivate() || given.getKeyID() == null || !given.getKeyID().matches("[!-~]{1,128}")) {
            throw new KeyException(
                    "The key needs its private part, and a kid of up to 128 printable characters; give one with --kid.");
        }
        if (ring.keys().hasHad(given.getKeyID())) {
            throw new KeyException(
                    "There is or was a key with the kid " + given.getKeyID() + "; give another with --kid.");
        }
        KeySpec spec = new KeySpec(
                realm,
                purpose,
                given.getAlgorithm() == null
                        ? current.spec().algorithm()
                        : given.getAlgorithm().getName());
        StoredKey.Builder stored = next(spec, fitted(given, spec));
        stored.setTokenLifetimeMs(spec.equals(current.spec()) ? stored.getTokenLifetimeMs() : LEAST_IMPORT_LIFE_MS);
        return add(stored, now ? 0 : current.stored().getLeadTimeMs());
    }

    /** The JWK of a key that APIs need a copy of. No other key ever leaves. */
    public String export(String kid) {
        RealmKey key = byId(kid);
        if (!key.spec().isShared()) {
            throw new KeyException(
                    "Only encryption keys and HMAC access-token keys can be exported. APIs get public keys from connect/jwk_uri.");
        }
        return key.stored().getJwk();
    }

    private static JWK fitted(JWK given, KeySpec spec) {
        JWK sample = allows(spec) ? spec.generate("") : null;
        boolean exactSize = spec.purpose() == KeyPurpose.ENCRYPTION || given instanceof ECKey;
        boolean fits = sample != null
                && sample.getKeyType().equals(given.getKeyType())
                && (exactSize ? given.size() == sample.size() : given.size() >= sample.size());
        if (sample == null || !fits) {
            throw new KeyException("A " + given.size() + "-bit " + given.getKeyType()
                    + " key cannot serve this purpose with " + spec.algorithm() + "; name its algorithm with --alg.");
        }
        Map<String, Object> members = new HashMap<>(given.toJSONObject());
        members.remove("key_ops");
        members.putAll(Map.of("alg", spec.algorithm(), "use", sample.getKeyUse().identifier()));
        try {
            return JWK.parse(members);
        } catch (ParseException e) {
            throw new KeyException("The key cannot be used: " + e.getMessage() + ".");
        }
    }

    private static boolean allows(KeySpec spec) {
        return switch (spec.purpose()) {
            case ACCESS_SIGNING -> JwtStyle.ALGORITHMS.contains(JWSAlgorithm.parse(spec.algorithm()));
            case ID_SIGNING -> JwtStyle.ASYMMETRIC.contains(JWSAlgorithm.parse(spec.algorithm()));
            case ENCRYPTION -> spec.algorithm().equals(JWEAlgorithm.DIR.getName());
            // A refresh key that anyone else has held could pass refresh tokens off as access tokens.
            default -> false;
        };
    }

    // Describes an operator's key as the generation after the newest one that the topic has by now.
    private StoredKey.Builder next(KeySpec spec, JWK jwk) {
        return ring.keys().describeNext(spec, jwk, clock.getAsLong());
    }

    private Listing add(StoredKey.Builder stored, long leadTimeMs) {
        RealmKey key = RealmKey.of(stored.setActiveFromMs(leadTimeMs == 0 ? 0 : clock.getAsLong() + leadTimeMs));
        if (!key.worksWithItself()) {
            throw new KeyException("The key's private and public parts do not belong together.");
        }
        ring.put(List.of(key));
        return describe(ring.keys()
                .byId(key.id())
                .orElseThrow(() -> new KeyException("Another node changed this key at the same moment; try again.")));
    }

    private RealmKey current(String realm, KeyPurpose purpose) {
        return ring.keys().own().stream()
                .filter(key -> key.stored().getRegion().equals(ring.region()))
                .filter(key -> key.spec().realm().equals(realm) && key.spec().purpose() == purpose)
                .max(Comparator.comparing((RealmKey key) -> key.stored().getSupersededAtMs() == 0)
                        .thenComparingLong(key -> key.stored().getCreatedAtMs()))
                .orElseThrow(() -> new KeyException(
                        "There are no keys for a realm named " + realm + "; 'jeton keys list' shows the realms."));
    }

    private RealmKey byId(String kid) {
        return ring.keys()
                .byId(kid)
                .orElseThrow(() ->
                        new KeyException("There is no key with the kid " + kid + "; 'jeton keys list' shows them."));
    }

    private Listing describe(RealmKey key) {
        StoredKey stored = key.stored();
        long now = clock.getAsLong();
        // Another region marks its own keys as superseded.
        boolean active = !ring.keys().own().contains(key)
                || ring.keys()
                        .active(key.spec(), now)
                        .filter(found -> found.id().equals(key.id()))
                        .isPresent();
        String state = stored.getSupersededAtMs() > 0
                ? "retiring"
                : stored.getActiveFromMs() > now ? "next" : active ? "active" : "retiring";
        Instant from = Instant.ofEpochMilli(Math.max(stored.getCreatedAtMs(), stored.getActiveFromMs()))
                .truncatedTo(ChronoUnit.SECONDS);
        return new Listing(
                key.spec().realm(),
                key.spec().purpose(),
                key.spec().algorithm(),
                key.id(),
                state,
                from,
                stored.getRegion());
    }
}
