package dev.jeton.gateway.token.identity;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.ByteString;
import com.nimbusds.jose.util.JSONObjectUtils;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.realm.directory.DirectoryUser;
import dev.jeton.gateway.token.format.Sealer;
import dev.jeton.http.Json;
import dev.jeton.schemas.events.Grant;
import dev.jeton.schemas.internal.Sealed;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.text.ParseException;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.zip.DeflaterInputStream;
import java.util.zip.InflaterInputStream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Seals what a grant must remember of a user who is not in the configuration. */
public final class Profiles {
    private static final Logger LOG = LoggerFactory.getLogger(Profiles.class);
    /** About the most that release one can open, which does not know the compressed form. */
    private static final int MAX_PLAIN_BYTES = 12_000;
    /** A profile is in each of its grants' records, and must fit into a call between regions. */
    private static final int MAX_DEFLATED_BYTES = 30 << 10;

    private static final Set<String> ABOUT_THE_TOKEN =
            Set.of("aud", "azp", "exp", "iat", "nbf", "jti", "nonce", "at_hash", "c_hash", "s_hash", "cnf");

    private final Sealer sealer;

    public Profiles(Sealer sealer) {
        this.sealer = sealer;
    }

    /** Seals an upstream provider's claims about a user. Any of them may be needed, by a client that is made later. */
    public ByteString seal(Realm realm, Map<String, Object> claims) {
        Map<String, Object> kept = new LinkedHashMap<>(claims);
        kept.keySet().removeAll(ABOUT_THE_TOKEN);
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

    /** Seals which entry of the realm's directory a user is. The claims are read from there each time. */
    public ByteString seal(Realm realm, DirectoryUser user) {
        return sealer.sealForStore(
                Sealer.Purpose.PROFILE,
                realm,
                Sealed.newBuilder().setDirectoryEntry(user.entryId()).setPasswordStamp(user.passwordStamp()));
    }

    Sealed open(Realm realm, Grant grant) {
        return sealer.openFromStore(Sealer.Purpose.PROFILE, realm, grant.getSealedProfile());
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

    static Map<String, Object> claimsIn(Sealed sealed) {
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
}
