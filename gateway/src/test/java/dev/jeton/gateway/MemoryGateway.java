package dev.jeton.gateway;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.jwk.JWKSet;
import dev.jeton.fuzz.JwtNotation;
import dev.jeton.gateway.crypto.FastHash;
import dev.jeton.gateway.http.TextExchange;
import dev.jeton.gateway.keys.KeyKeeper;
import dev.jeton.gateway.keys.KeyRing;
import dev.jeton.gateway.keys.MasterKey;
import dev.jeton.gateway.oauth.GrantTable;
import dev.jeton.gateway.realm.AllowedResources;
import dev.jeton.gateway.realm.Branding;
import dev.jeton.gateway.realm.BrowserPolicy;
import dev.jeton.gateway.realm.Client;
import dev.jeton.gateway.realm.ClientPolicy;
import dev.jeton.gateway.realm.Delegation;
import dev.jeton.gateway.realm.DetailsType;
import dev.jeton.gateway.realm.KeyAuth;
import dev.jeton.gateway.realm.MutualTls;
import dev.jeton.gateway.realm.NamedHosts;
import dev.jeton.gateway.realm.OidcPolicy;
import dev.jeton.gateway.realm.Protection;
import dev.jeton.gateway.realm.PublicKeys;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.realm.RedirectUris;
import dev.jeton.gateway.realm.ResponseType;
import dev.jeton.gateway.realm.RevocationPolicy;
import dev.jeton.gateway.realm.RuntimeClients;
import dev.jeton.gateway.realm.Settings;
import dev.jeton.gateway.realm.SignIn;
import dev.jeton.gateway.realm.Subnet;
import dev.jeton.gateway.realm.TokenPolicy;
import dev.jeton.gateway.realm.User;
import dev.jeton.gateway.realm.Workload;
import dev.jeton.gateway.realm.claims.ClaimRules;
import dev.jeton.gateway.realm.registry.ClientRegistry;
import dev.jeton.http.Dispatcher;
import dev.jeton.schemas.events.Storage;
import dev.jeton.schemas.internal.TopicIds;
import dev.jeton.state.query.DeliveryLog;
import dev.jeton.state.query.DenialLog;
import dev.jeton.state.query.SharedTopic;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.net.URI;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;

/**
 * A whole gateway without a socket or Kafka, at a time that stands still. Its settings name no other server, so it
 * calls none.
 */
final class MemoryGateway implements AutoCloseable {
    static final String SECRET = "a-secret-too-long-to-be-guessed";
    static final String REDIRECT = "https://app.example/cb";
    static final Settings SETTINGS = new Settings(
            URI.create("https://id.example"),
            Map.of(Realm.ROOT, realm()),
            Map.of(),
            List.of(Subnet.parse("10.0.0.0/8").orElseThrow()),
            new MutualTls(Optional.of("X-Client-Cert"), Optional.empty()),
            Set.of());

    private static final Clock CLOCK = Clock.fixed(Instant.ofEpochSecond(1_800_000_000), ZoneOffset.UTC);

    final MemoryTokenService tokens = new MemoryTokenService();
    private final Dispatcher dispatcher;
    private final Components components;

    MemoryGateway() {
        MasterKey master = MasterKey.parse(MasterKey.generateBase64()).orElseThrow();
        KeyRing keys = KeyRing.open(new MemoryTopic().view(), master, "eu", 1, TopicIds.getDefaultInstance());
        new KeyKeeper(keys, CLOCK::millis, Optional::empty)
                .keep(SETTINGS.realms().values());
        keys.catchUp();
        // It takes no client, since one could name a server for its keys.
        MemoryTopic clients = new MemoryTopic();
        clients.refusing = key -> true;
        DenialLog denials = from ->
                completedFuture(new DenialLog.Page(List.of(), new DenialLog.Position(1, List.of(0L)), true, true));
        components = new Components(
                new Backend(
                        "eu",
                        tokens,
                        denials,
                        (sinceMs, reader, goOn) -> goOn.test(true),
                        new DeliveryLog() {
                            @Override
                            public SharedTopic openOutbox() {
                                return new MemoryTopic().view();
                            }

                            @Override
                            public void share(DeliveryLog.Worker worker, Supplier<Set<String>> otherRegions) {
                                worker.own(Set.of());
                            }
                        },
                        keys,
                        new ClientRegistry(clients.view(), System::nanoTime)),
                () -> SETTINGS,
                CLOCK,
                new SimpleMeterRegistry());
        components.deliveries.start();
        dispatcher = new Dispatcher(Gateway.routesOf(components), CLOCK, new SimpleMeterRegistry());
    }

    TextExchange send(String request) throws Exception {
        return TextExchange.of(dispatcher, request, false);
    }

    TextExchange sendUnderOverload(String request) throws Exception {
        return TextExchange.of(dispatcher, request, true);
    }

    @Override
    public void close() {
        components.close();
    }

    private static Realm realm() {
        Realm plain = Fixtures.realm();
        String base = "https://id.example" + Realm.basePath(Realm.ROOT);
        return new Realm(
                Realm.ROOT,
                base,
                base,
                plain.jwt(),
                new SignIn(
                        JWSAlgorithm.ES256,
                        plain.signIn().lifetimes(),
                        SignIn.STANDARD_CLAIMS,
                        List.of(),
                        null,
                        Branding.NONE,
                        null),
                plain.keys(),
                null,
                Duration.ZERO,
                new RevocationPolicy(true, true, Optional.of(new RevocationPolicy.Signals(new NamedHosts(Set.of())))),
                Set.of("alice"),
                Map.of(
                        "app",
                        client("app", Storage.SERVER_SIDE, TokenPolicy.Envelope.NONE),
                        "jwt",
                        client("jwt", Storage.CLIENT_SIDE, TokenPolicy.Envelope.NONE),
                        "jwe",
                        client("jwe", Storage.CLIENT_SIDE, TokenPolicy.Envelope.COMPRESSED_AND_ENCRYPTED)),
                Map.of("alice", new User("alice", FastHash.of(SECRET), Map.of("name", "Alice"))),
                new ClientPolicy(
                        plain.clientPolicy().defaults(),
                        List.of(),
                        Map.of("payment", new DetailsType("Pay", Set.of("amount", "actions"), Set.of("amount"))),
                        new ClientPolicy.Registration(
                                true,
                                new ClientPolicy.Allowance(Set.of("read"), new AllowedResources.Any()),
                                10,
                                1_000_000,
                                Duration.ofDays(1),
                                Duration.ofDays(1)),
                        null),
                RuntimeClients.NONE);
    }

    private static Client client(String id, Storage storage, TokenPolicy.Envelope envelope) {
        PublicKeys keys = new PublicKeys.Inline(new JWKSet(JwtNotation.publicKey()));
        RedirectUris redirects = new RedirectUris(List.of(REDIRECT), RedirectUris.AnyPort.NEVER);
        Set<String> apis = Set.of("https://api.example");
        return new Client(
                id,
                List.of(FastHash.of(SECRET)),
                keys,
                new KeyAuth.Assertion(),
                List.of(new Workload("platform", keys, List.of("job:*"), Map.of())),
                Set.copyOf(GrantTable.types()),
                Set.of(
                        "openid",
                        "profile",
                        "read",
                        "jeton-admin",
                        "jeton-revocations",
                        "ssf.manage",
                        "global_token_revocation"),
                List.of("read"),
                new AllowedResources.Listed(apis),
                Set.of("payment"),
                Protection.NONE,
                new BrowserPolicy(
                        id,
                        redirects,
                        redirects,
                        Optional.empty(),
                        Set.of("https://app.example"),
                        Set.of(),
                        Set.of(ResponseType.CODE, new ResponseType(true, true, true)),
                        id.equals("app"),
                        false,
                        true),
                new OidcPolicy(
                        id.equals("jwe"),
                        true,
                        Optional.of(id).filter("jwe"::equals),
                        false,
                        Optional.empty(),
                        Optional.empty()),
                new Delegation(
                        new Delegation.Exchange(
                                Set.of("app", "jwt"), Set.of(), apis, true, true, false, true, List.of("openid")),
                        List.of(new Delegation.AssertionIssuer("partner", keys, Set.of("alice"))),
                        Set.of(),
                        Optional.empty(),
                        Optional.empty()),
                new TokenPolicy(
                        storage,
                        envelope,
                        TokenPolicy.Format.STANDARD,
                        Duration.ofHours(1),
                        new TokenPolicy.Refresh(Duration.ofDays(1), true, Duration.ZERO),
                        Map.of(),
                        new ClaimRules(Set.of("name"), Map.of())),
                null,
                Client.Origin.OPERATOR);
    }
}
