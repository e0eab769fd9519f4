package dev.jeton.gateway;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.jeton.gateway.audit.RefusalIds;
import dev.jeton.gateway.client.Assertions;
import dev.jeton.gateway.client.ClientAuthenticator;
import dev.jeton.gateway.credential.CredentialChecker;
import dev.jeton.gateway.dpop.BearerAuthenticator;
import dev.jeton.gateway.event.Activity;
import dev.jeton.gateway.feed.FeedEndpoint;
import dev.jeton.gateway.keys.KeyRing;
import dev.jeton.gateway.log.Commands;
import dev.jeton.gateway.log.Journal;
import dev.jeton.gateway.log.Marks;
import dev.jeton.gateway.log.Redeemer;
import dev.jeton.gateway.oidc.IdTokens;
import dev.jeton.gateway.oidc.Profiles;
import dev.jeton.gateway.outbound.Fetcher;
import dev.jeton.gateway.realm.Settings;
import dev.jeton.gateway.region.HomeCalls;
import dev.jeton.gateway.region.Regions;
import dev.jeton.gateway.region.Search;
import dev.jeton.gateway.token.JwtReader;
import dev.jeton.gateway.token.Minter;
import dev.jeton.gateway.token.RecentJwts;
import dev.jeton.gateway.token.References;
import dev.jeton.gateway.token.Sealer;
import dev.jeton.gateway.token.TokenResolver;
import dev.jeton.state.query.TokenService;
import java.time.Clock;
import java.time.Duration;
import java.util.function.Supplier;

/** What several groups of endpoints share. */
final class Parts implements AutoCloseable {
    private static final Duration SETTLING_TIME = Duration.ofSeconds(5);

    final Backend backend;
    final Clock clock;
    final Fetcher fetcher = Fetcher.throughProxyOf(System.getenv());
    final CredentialChecker checker;
    final References references;
    final RefusalIds refusalIds;
    final Sealer sealer;
    final HomeCalls homeCalls;
    final Minter minter;
    final TokenResolver resolver;
    final Profiles profiles;
    final IdTokens idTokens;
    final Journal journal;
    final Redeemer redeemer;
    final Marks marks;
    final Assertions assertions;
    final ClientAuthenticator clients;
    final BearerAuthenticator bearers;
    final FeedEndpoint feed;
    final Activity activity;

    Parts(Backend backend, Supplier<Settings> settings, Clock clock) {
        this.backend = backend;
        this.clock = clock;
        TokenService service = backend.tokens();
        KeyRing keys = backend.keys();
        Commands commands = new Commands(backend.region());

        checker = new CredentialChecker(clock);
        references = new References(keys.tokenKey());
        refusalIds = new RefusalIds(references);
        sealer = new Sealer(references);
        minter = new Minter(references, keys::keys, backend.region());
        homeCalls = new HomeCalls(backend.region(), sealer, Fetcher.direct(), service);
        Regions regions = new Regions(
                backend.region(), service, new Search(backend.region(), service, homeCalls, commands), homeCalls);
        JwtReader jwts = new JwtReader((kid, request) -> regions.findKey(keys, kid, request));
        resolver = new TokenResolver(references, jwts, new RecentJwts(keys::keys), regions);
        profiles = new Profiles(sealer);
        idTokens = new IdTokens(keys::keys, jwts, profiles);
        journal = new Journal(commands, service);
        redeemer = new Redeemer(regions, commands, clock);
        marks = new Marks(references, commands, service);
        assertions = new Assertions(fetcher, marks);
        clients = new ClientAuthenticator(checker, assertions);
        bearers = new BearerAuthenticator(resolver, marks);
        feed = new FeedEndpoint(backend.denials(), keys::keys, settings, clock);
        activity = new Activity(backend.events(), clock);
    }

    @Override
    public void close() {
        redeemer.whenSettled()
                .completeOnTimeout(null, SETTLING_TIME.toMillis(), MILLISECONDS)
                .join();
        checker.close();
        activity.close();
    }
}
