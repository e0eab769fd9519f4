package dev.jeton.gateway.token.identity;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.ByteString;
import com.nimbusds.jose.util.JSONObjectUtils;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.token.format.Sealer;
import dev.jeton.http.Json;
import dev.jeton.schemas.events.Grant;
import dev.jeton.schemas.internal.Sealed;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.text.ParseException;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.zip.DeflaterInputStream;
import java.util.zip.InflaterInputStream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The claims about a user that some scopes reveal. */
public final class Profiles {
    private static final Logger LOG = LoggerFactory.getLogger(Profiles.class);
    /** About the most that release one can open, which does not know the compressed form. */
    private static final int MAX_PLAIN_BYTES = 12_000;
    /** A profile is in each of its grants' records, and must fit into a call between regions. */
    private static final int MAX_DEFLATED_BYTES = 30 << 10;

    private final Sealer sealer;

    public Profiles(Sealer sealer) {
        this.sealer = sealer;
    }

    /** Keeps those of an upstream provider's claims that any scope could reveal, and encrypts them for the log. */
    public ByteString seal(Realm realm, Map<String, Object> claims) {
        Map<String, Object> kept = revealedBy(realm.signIn().scopeClaims().keySet(), realm, claims);
        Sealed.Builder packed = pack(kept);
        while (packed.getDeflatedProfile().size() > MAX_DEFLATED_BYTES) {
            String largest = Collections.max(
                    kept.keySet(),
                    Comparator.comparingInt(
                            name -> String.valueOf(kept.get(name)).length()));
            LOG.warn(
                    "An upstream user of the realm {} goes without the claim {}, since their claims exceed 30 KiB even compressed.",
                    realm.name(),
                    largest);
            kept.remove(largest);
            packed = pack(kept);
        }
        return sealer.sealForStore(Sealer.Purpose.PROFILE, realm, packed);
    }

    public Map<String, Object> of(Realm realm, Grant grant, Collection<String> scopes) {
        return StandardClaims.typed(revealedBy(scopes, realm, allOf(realm, grant)));
    }

    private Map<String, Object> allOf(Realm realm, Grant grant) {
        if (!grant.getSealedProfile().isEmpty()) {
            return unpack(sealer.openFromStore(Sealer.Purpose.PROFILE, realm, grant.getSealedProfile()));
        }
        Map<String, Object> claims = new HashMap<>(Map.of("preferred_username", grant.getUser()));
        Optional.ofNullable(realm.users().get(grant.getUser())).ifPresent(user -> claims.putAll(user.claims()));
        return claims;
    }

    private static Sealed.Builder pack(Map<String, Object> claims) {
        byte[] json = Json.write(claims);
        if (json.length <= MAX_PLAIN_BYTES) {
            return Sealed.newBuilder().setProfile(new String(json, UTF_8));
        }
        try (InputStream deflating = new DeflaterInputStream(new ByteArrayInputStream(json))) {
            return Sealed.newBuilder().setDeflatedProfile(ByteString.readFrom(deflating));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static Map<String, Object> unpack(Sealed sealed) {
        try {
            if (!sealed.hasDeflatedProfile()) {
                return JSONObjectUtils.parse(sealed.getProfile());
            }
            try (InputStream inflating =
                    new InflaterInputStream(sealed.getDeflatedProfile().newInput())) {
                return JSONObjectUtils.parse(new String(inflating.readAllBytes(), UTF_8));
            }
        } catch (ParseException | IOException e) {
            throw new IllegalStateException("a sealed profile is not JSON", e);
        }
    }

    private static Map<String, Object> revealedBy(Collection<String> scopes, Realm realm, Map<String, Object> claims) {
        Map<String, Object> revealed = new LinkedHashMap<>();
        for (String scope : scopes) {
            for (String name : realm.signIn().scopeClaims().getOrDefault(scope, List.of())) {
                Optional.ofNullable(claims.get(name)).ifPresent(value -> revealed.put(name, value));
            }
        }
        return revealed;
    }
}
