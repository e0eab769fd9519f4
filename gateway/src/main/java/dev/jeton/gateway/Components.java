package dev.jeton.gateway;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.jeton.gateway.admin.Activity;
import dev.jeton.gateway.admin.Traffic;
import dev.jeton.gateway.admin.clients.ClientDirectory;
import dev.jeton.gateway.admin.clients.LogEffects;
import dev.jeton.gateway.admin.refusal.RefusalIds;
import dev.jeton.gateway.authentication.bearer.BearerAuthenticator;
import dev.jeton.gateway.authentication.client.Assertions;
import dev.jeton.gateway.authentication.client.ClientAuthenticator;
import dev.jeton.gateway.authentication.client.ClientCertificates;
import dev.jeton.gateway.authentication.client.WorkloadTokens;
import dev.jeton.gateway.authentication.secret.CredentialChecker;
import dev.jeton.gateway.authentication.secret.Passwords;
import dev.jeton.gateway.browser.upstream.Aliases;
import dev.jeton.gateway.http.outbound.Fetcher;
import dev.jeton.gateway.keys.KeyRing;
import dev.jeton.gateway.oauth.feed.FeedEndpoint;
import dev.jeton.gateway.oauth.grant.Issuer;
import dev.jeton.gateway.oauth.grant.TokenClaims;
import dev.jeton.gateway.realm.Settings;
import dev.jeton.gateway.realm.directory.Directories;
import dev.jeton.gateway.realm.registry.ClientUsage;
import dev.jeton.gateway.realm.registry.RegistryUpkeep;
import dev.jeton.gateway.realm.registry.RegistryWriter;
import dev.jeton.gateway.realm.registry.TokenEffects;
import dev.jeton.gateway.token.RecentJwts;
import dev.jeton.gateway.token.Redeemer;
import dev.jeton.gateway.token.TokenResolver;
import dev.jeton.gateway.token.delivery.Deliveries;
import dev.jeton.gateway.token.delivery.LogoutTokens;
import dev.jeton.gateway.token.delivery.SecurityEvents;
import dev.jeton.gateway.token.delivery.Sender;
import dev.jeton.gateway.token.format.JwtReader;
import dev.jeton.gateway.token.format.Minter;
import dev.jeton.gateway.token.format.References;
import dev.jeton.gateway.token.format.SealedTerms;
import dev.jeton.gateway.token.format.Sealer;
import dev.jeton.gateway.token.identity.IdTokens;
import dev.jeton.gateway.token.identity.Profiles;
import dev.jeton.gateway.token.identity.Subjects;
import dev.jeton.gateway.token.identity.Users;
import dev.jeton.gateway.token.log.Applications;
import dev.jeton.gateway.token.log.Commands;
import dev.jeton.gateway.token.log.ReplayGuard;
import dev.jeton.gateway.token.log.SweptTime;
import dev.jeton.gateway.token.log.TokenLog;
import dev.jeton.gateway.token.macaroon.Macaroons;
import dev.jeton.gateway.token.region.RegionCalls;
import dev.jeton.gateway.token.region.Regions;
import dev.jeton.gateway.token.region.RemoteSearch;
import dev.jeton.state.query.TokenService;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Clock;
import java.time.Duration;
import java.util.function.Supplier;

/**
 * Builds the objects that several endpoints share. Only this package sees it: each endpoint is handed just those that
 * it needs.
 */
final class Components implements AutoCloseable {
    private static final Duration SETTLING_TIME = Duration.ofSeconds(5);

    final Backend backend;
    final Clock clock;
    final Fetcher fetcher = Fetcher.throughProxyOf(System.getenv());
    final Directories directories = new Directories();
    private final CredentialChecker checker;
    final Passwords passwords;
    final Users users;
    final References references;
    final RefusalIds refusalIds;
    final Sealer sealer;
    final RegionCalls regionCalls;
    final Minter minter;
    final Macaroons macaroons;
    final TokenResolver resolver;
    final Profiles profiles;
    final SealedTerms terms;
    final Subjects subjects;
    final IdTokens idTokens;
    final TokenLog tokenLog;
    final Redeemer redeemer;
    final ReplayGuard replayGuard;
    final Issuer issuer;
    final Assertions assertions;
    final ClientAuthenticator clients;
    final BearerAuthenticator bearers;
    final FeedEndpoint feed;
    final Activity activity;
    final Traffic traffic;
    final Aliases aliases;
    final Applications applications;
    final SecurityEvents securityEvents;
    final Deliveries deliveries;
    final RegistryWriter registryWriter;
    final RegistryUpkeep registryUpkeep;
    /** The settings in force, with the run-time clients. */
    final Supplier<Settings> settings;

    Components(Backend backend, Supplier<Settings> configured, Clock clock, MeterRegistry meters) {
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
        macaroons = new Macaroons(references);
        regionCalls = new RegionCalls(backend.region(), sealer, Fetcher.direct(), service, clock);
        Regions regions = new Regions(
                backend.region(),
                service,
                new RemoteSearch(backend.region(), service, regionCalls, commands),
                regionCalls);
        JwtReader jwts = new JwtReader((kid, request) -> regions.findKey(keys, kid, request));
        resolver = new TokenResolver(references, jwts, new RecentJwts(keys::keys), regions);
        profiles = new Profiles(sealer);
        terms = new SealedTerms(sealer);
        subjects = new Subjects(references);
        users = new Users(profiles, directories);
        passwords = new Passwords(checker, directories, profiles);
        idTokens = new IdTokens(keys::keys, jwts, references);
        tokenLog = new TokenLog(commands, service);
        redeemer = new Redeemer(regions, commands, clock);
        replayGuard = new ReplayGuard(references, commands, service);
        issuer = new Issuer(
                minter, macaroons, users, new TokenClaims(users, terms), idTokens, tokenLog, redeemer, replayGuard);
        assertions = new Assertions(fetcher, replayGuard);
        clients = new ClientAuthenticator(
                checker, assertions, new WorkloadTokens(fetcher), new ClientCertificates(fetcher));
        bearers = new BearerAuthenticator(resolver, replayGuard);
        ClientUsage usage = new ClientUsage(backend.registry());
        TokenEffects effects = new LogEffects(backend.region(), service, clock);
        ClientDirectory directory = new ClientDirectory(backend.registry(), usage, fetcher.guarded(), clock);
        registryWriter = new RegistryWriter(backend.registry(), effects, clock);
        registryUpkeep = new RegistryUpkeep(backend.registry(), usage, effects, new SweptTime(service), clock);
        settings = () -> directory.join(configured.get());
        feed = new FeedEndpoint(backend.denials(), keys::keys, () -> directory.suspendedIn(configured.get()), clock);
        activity = new Activity(backend.events(), clock);
        traffic = new Traffic(clock);
        aliases = new Aliases(references);
        applications = new Applications(backend.region(), service, clock);
        securityEvents = new SecurityEvents(keys::keys, subjects, sealer);
        Sender sender = new Sender(settings, new LogoutTokens(keys::keys, subjects), securityEvents, fetcher, clock);
        deliveries = new Deliveries(backend.deliveries(), keys, service, sender, meters);
    }

    @Override
    public void close() {
        redeemer.whenSettled()
                .completeOnTimeout(null, SETTLING_TIME.toMillis(), MILLISECONDS)
                .join();
        checker.close();
        directories.close();
        activity.close();
        deliveries.close();
        fetcher.close();
        registryUpkeep.close();
    }
}
