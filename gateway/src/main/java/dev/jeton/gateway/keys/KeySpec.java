package dev.jeton.gateway.keys;

import com.nimbusds.jose.Algorithm;
import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWEAlgorithm;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.jwk.Curve;
import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.KeyUse;
import com.nimbusds.jose.jwk.gen.ECKeyGenerator;
import com.nimbusds.jose.jwk.gen.JWKGenerator;
import com.nimbusds.jose.jwk.gen.OctetSequenceKeyGenerator;
import com.nimbusds.jose.jwk.gen.RSAKeyGenerator;
import dev.jeton.gateway.crypto.NativeCrypto;
import dev.jeton.gateway.crypto.Randomness;
import dev.jeton.gateway.realm.Client;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.realm.SecurityProfile;
import dev.jeton.gateway.realm.SignIn;
import dev.jeton.gateway.realm.TokenPolicy;
import dev.jeton.schemas.internal.KeyPurpose;
import dev.jeton.schemas.internal.StoredKey;
import dev.jeton.state.id.Route;
import java.util.HexFormat;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** What a key is for. A realm has one key in use for each. */
public record KeySpec(String realm, KeyPurpose purpose, String algorithm) {
    public static KeySpec access(Realm realm) {
        return new KeySpec(
                realm.name(), KeyPurpose.ACCESS_SIGNING, realm.jwt().algorithm().getName());
    }

    public static KeySpec refresh(Realm realm) {
        return new KeySpec(realm.name(), KeyPurpose.REFRESH_SIGNING, JWSAlgorithm.HS256.getName());
    }

    /** For ID tokens, and for whatever else is signed for this client. */
    public static KeySpec identity(Realm realm, Client client) {
        return identity(realm, client.protection().profile());
    }

    private static KeySpec identity(Realm realm, SecurityProfile profile) {
        return new KeySpec(
                realm.name(), KeyPurpose.ID_SIGNING, profile.signingIn(realm).getName());
    }

    public static KeySpec encryption(Realm realm) {
        return new KeySpec(realm.name(), KeyPurpose.ENCRYPTION, JWEAlgorithm.DIR.getName());
    }

    /**
     * Every key that a realm needs with either storage, so that a change of storage finds its keys made and published.
     */
    static List<KeySpec> neededBy(Realm realm) {
        return Stream.concat(
                        Stream.of(access(realm), refresh(realm), encryption(realm)),
                        realm.profilesInUse().stream().map(profile -> identity(realm, profile)))
                .distinct()
                .toList();
    }

    /** Whether APIs hold a copy of the secret, so that only an operator can change it. */
    boolean isShared() {
        return purpose == KeyPurpose.ENCRYPTION || (purpose == KeyPurpose.ACCESS_SIGNING && algorithm.startsWith("HS"));
    }

    /** The longest that a token under this key can live, as the realm is configured now. */
    long tokenLifetimeMs(Realm realm) {
        // The realm's own settings count too, since a client with those can be made at any moment.
        List<TokenPolicy> policies = Stream.concat(
                        Stream.of(realm.clientPolicy().tokens()),
                        realm.fileClients().values().stream().map(Client::tokens))
                .toList();
        LongStream access = LongStream.concat(
                policies.stream().mapToLong(policy -> policy.accessLifetime().toMillis()),
                LongStream.of(realm.runtimeClients().longestAccessMs(realm)));
        LongStream refresh = LongStream.concat(
                policies.stream().mapToLong(policy -> policy.refresh().lifetimeMs()),
                LongStream.of(realm.runtimeClients().longestRefreshMs(realm)));
        SignIn.Lifetimes signIn = realm.signIn().lifetimes();
        LongStream lifetimes = switch (purpose) {
            case ACCESS_SIGNING -> access;
            case REFRESH_SIGNING -> refresh;
            // An expired ID token still serves as a hint, for as long as its login lasts.
            case ID_SIGNING ->
                LongStream.of(signIn.idToken().toMillis(), signIn.login().toMillis());
            default -> LongStream.concat(access, refresh);
        };
        return lifetimes.max().orElse(0);
    }

    StoredKey.Builder describe(JWK jwk) {
        return StoredKey.newBuilder().setRealm(realm).setPurpose(purpose).setJwk(jwk.toJSONString());
    }

    /** The hint of the region that made a key, if its id is one that Jeton could have made. */
    public static OptionalInt regionHintOf(String kid) {
        return kid.matches("[0-3][0-9a-f]{19}")
                ? OptionalInt.of(HexFormat.fromHexDigits(kid, 0, 3))
                : OptionalInt.empty();
    }

    JWK generate(String region) {
        String kid = HexFormat.of().toHexDigits(Route.hintOf(region), 3)
                + HexFormat.of().formatHex(Randomness.bytes(9)).substring(1);
        try {
            return generator()
                    .keyID(kid)
                    .algorithm(new Algorithm(algorithm))
                    .keyUse(purpose == KeyPurpose.ENCRYPTION ? KeyUse.ENCRYPTION : KeyUse.SIGNATURE)
                    .generate();
        } catch (JOSEException e) {
            throw new IllegalStateException("cannot make a key for " + algorithm, e);
        }
    }

    private JWKGenerator<? extends JWK> generator() {
        JWSAlgorithm signing = JWSAlgorithm.parse(algorithm);
        if (JWSAlgorithm.Family.RSA.contains(signing)) {
            return new RSAKeyGenerator(2048).provider(NativeCrypto.provider());
        }
        if (JWSAlgorithm.Family.EC.contains(signing)) {
            return new ECKeyGenerator(Curve.forJWSAlgorithm(signing).iterator().next());
        }
        return new OctetSequenceKeyGenerator(
                purpose == KeyPurpose.ENCRYPTION
                        ? RealmKey.ENCRYPTION.cekBitLength()
                        : Integer.parseInt(algorithm.substring(2)));
    }
}
