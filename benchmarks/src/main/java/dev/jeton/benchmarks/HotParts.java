package dev.jeton.benchmarks;

import static java.util.Objects.requireNonNull;

import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import dev.jeton.gateway.config.Configuration;
import dev.jeton.gateway.crypto.Randomness;
import dev.jeton.gateway.keys.KeySet;
import dev.jeton.gateway.keys.KeySpec;
import dev.jeton.gateway.realm.GrantType;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.token.format.Access;
import dev.jeton.gateway.token.format.AddedClaims;
import dev.jeton.gateway.token.format.Audience;
import dev.jeton.gateway.token.format.Claims;
import dev.jeton.gateway.token.format.Issuance;
import dev.jeton.gateway.token.format.MintedToken;
import dev.jeton.gateway.token.format.Minter;
import dev.jeton.gateway.token.format.References;
import dev.jeton.http.Json;
import dev.jeton.schemas.events.Grant;
import dev.jeton.state.id.TokenId;
import dev.jeton.system.harness.Product;
import java.net.URI;
import java.nio.file.Path;
import java.text.ParseException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** The steps that every request of its kind takes, each alone, under JMH. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Fork(1)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 3, time = 1)
public class HotParts {
    private final Realm realm = realm();
    private final References references = new References(Randomness.bytes(32));
    private final KeySet keys = KeySet.sampleFor(realm);
    private final Minter minter = new Minter(references, () -> keys, "default");
    private final Grant grant =
            minter.newClientGrant(minter.newRoute(), realm, "app", 1).build();
    private final Issuance issuance = new Issuance(
            realm,
            requireNonNull(realm.fileClients().get("app")),
            grant,
            GrantType.CLIENT_CREDENTIALS,
            1,
            Issuance.Terms.BEARER,
            AddedClaims.NONE);
    private final MintedToken jwt = signRs256();
    private final String reference = references.random(minter.newRoute());

    private static Realm realm() {
        Path file = Product.write(
                Subject.folder("parts").resolve("jeton.yaml"),
                "realms: {a: {tokenStorage: client-side, signingAlgorithm: RS256, clients: {app: {}}}}");
        return requireNonNull(Configuration.read(file, URI.create("http://127.0.0.1"))
                .settings()
                .realms()
                .get("a"));
    }

    @Benchmark
    public TokenId hashReference() {
        return references.idOf(reference);
    }

    @Benchmark
    public byte[] writeClaims() {
        return Json.write(Claims.of(realm, grant, jwt.token(), Map.of(), Map.of()));
    }

    @Benchmark
    public MintedToken signRs256() {
        return minter.accessToken(issuance, new Access(List.of("read"), new Audience.OwnClient()));
    }

    @Benchmark
    public JWTClaimsSet verifyRs256() throws ParseException {
        SignedJWT parsed = SignedJWT.parse(jwt.text());
        if (!keys.inUse(KeySpec.access(realm), 1).verifies(parsed)) {
            throw new IllegalStateException("a good signature was refused");
        }
        return parsed.getJWTClaimsSet();
    }
}
