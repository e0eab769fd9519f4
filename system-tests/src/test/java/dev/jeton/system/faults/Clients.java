package dev.jeton.system.faults;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.oauth2.sdk.ClientCredentialsGrant;
import com.nimbusds.oauth2.sdk.pkce.CodeVerifier;
import com.nimbusds.oauth2.sdk.util.URLUtils;
import dev.jeton.system.faults.Operation.Grant;
import dev.jeton.system.faults.Operation.Held;
import dev.jeton.system.faults.Operation.Kind;
import dev.jeton.system.faults.Operation.Type;
import dev.jeton.system.faults.RegionCaller.Reply;
import dev.jeton.system.harness.Node;
import dev.jeton.system.support.Answer;
import dev.jeton.system.support.App;
import dev.jeton.system.support.Browser;
import dev.jeton.system.support.Pair;
import dev.jeton.system.support.Race;
import dev.jeton.system.support.Realms;
import dev.jeton.system.support.WebApp;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;

/** Clients that sign in, refresh, revoke and introspect through any gateway, and record all that they see. */
final class Clients implements AutoCloseable {
    private static final int WRITERS_PER_REGION = 6;
    private static final int READERS_PER_REGION = 2;
    private static final int AUDITORS = 16;
    private static final int PERCENT_ABROAD = 15;

    /** A grant's newest tokens. */
    private record Latest(Held access, Held refresh) {}

    final Queue<Operation> history = new ConcurrentLinkedQueue<>();
    final AtomicInteger operations = new AtomicInteger();

    /** The access JWTs that were handed out, and those that a client has tried to revoke. */
    final Tokens jwts = new Tokens();

    final Tokens revokedJwts = new Tokens();

    private final Tokens tokens = new Tokens();
    private final Tokens accessTokens = new Tokens();
    private final List<RegionCaller> regions;
    private final int perSecond;
    private final long started = System.nanoTime();
    private final AtomicInteger grants = new AtomicInteger();
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final List<CompletableFuture<Void>> running = new ArrayList<>();
    private volatile boolean stopped;

    /** Clients of one region, which work as fast as they can. */
    Clients(Supplier<List<Node>> gateways, long seed) {
        this(Map.of("default", gateways), Integer.MAX_VALUE, seed);
    }

    /**
     * Clients of each region, which send some of their requests to the others.
     *
     * @param perSecond the average rate that they keep to. Introspections make up for what a fault has cost
     */
    Clients(Map<String, Supplier<List<Node>>> gatewaysByRegion, int perSecond, long seed) {
        this.perSecond = perSecond;
        this.regions = gatewaysByRegion.entrySet().stream()
                .map(region -> new RegionCaller(region.getKey(), region.getValue(), this::record))
                .toList();
        Random seeds = new Random(seed);
        for (RegionCaller home : regions) {
            for (int i = 0; i < WRITERS_PER_REGION; i++) {
                repeat(seeds, random -> useOneGrant(home, random));
            }
            for (int i = 0; i < READERS_PER_REGION; i++) {
                repeat(seeds, random -> read(home, random));
            }
            // On its own, since the others spend a failover waiting for their look-ups.
            repeat(seeds, random -> {
                Held nothing = newGrant("app", random);
                keep(nothing, home.call(Kind.ISSUE, nothing, app -> app.send(new ClientCredentialsGrant())));
                LockSupport.parkNanos(MILLISECONDS.toNanos(100));
            });
        }
    }

    private void repeat(Random seeds, Consumer<Random> step) {
        Random random = new Random(seeds.nextLong());
        running.add(CompletableFuture.runAsync(
                () -> {
                    while (!stopped) {
                        step.accept(random);
                    }
                },
                threads));
    }

    // Of any age. The newest would mostly wait for the other region, and could not keep up the rate.
    private void read(RegionCaller home, Random random) {
        Optional<Held> token = accessTokens.any(random);
        if (token.isPresent() && operations.get() < (System.nanoTime() - started) / 1e9 * perSecond) {
            introspect(home, token.get());
        } else {
            LockSupport.parkNanos(MILLISECONDS.toNanos(20));
        }
    }

    private void record(Operation operation) {
        history.add(operation);
        if (operation.kind().isRequest()) {
            operations.incrementAndGet();
        }
    }

    private void useOneGrant(RegionCaller home, Random random) {
        Optional<Latest> held = random.nextInt(3) == 0 ? signInByCode(home, random) : signInByPassword(home, random);
        for (int step = 0; step < 12 && held.isPresent() && !stopped; step++) {
            // Writers make up about half of the rate.
            LockSupport.parkNanos(SECONDS.toNanos(2) * WRITERS_PER_REGION * regions.size() / perSecond);
            held = takeStep(held.get(), near(home, random), random);
        }
    }

    private Optional<Latest> takeStep(Latest held, RegionCaller region, Random random) {
        Held refresh = held.refresh();
        Held either = random.nextBoolean() ? held.access() : refresh;
        int choice = random.nextInt(100);
        if (choice < 25) {
            return spend(region, Kind.REFRESH, refresh, app -> app.refresh(refresh.text()));
        }
        if (choice < 27) {
            race(region, anyRegion(random), Kind.REFRESH, refresh, app -> app.refresh(refresh.text()));
            return Optional.empty();
        }
        if (choice < 34) {
            region.call(Kind.REVOKE, either, app -> app.revoke(either.text()));
            if (held.access().isAccessJwt()) {
                revokedJwts.add(held.access());
            }
            introspect(region, held.access());
        } else {
            introspect(region, choice < 60 ? either : tokens.mostlyNew(random).orElseThrow());
        }
        return Optional.of(held);
    }

    private Optional<Latest> signInByPassword(RegionCaller home, Random random) {
        Held nothing = newGrant("app", random);
        return keep(nothing, home.call(Kind.ISSUE, nothing, app -> app.tryLogIn("alice", Realms.PASSWORD)));
    }

    private Optional<Latest> signInByCode(RegionCaller home, Random random) {
        Held nothing = newGrant("web", random);
        CodeVerifier proof = new CodeVerifier();
        Optional<Held> issued = home.exchange(Kind.ISSUE, nothing, (gateway, app) -> {
                    Browser browser = new Browser(gateway).open(new WebApp(app, proof, null, null).url());
                    return (browser.page().status() == 200 ? browser.logIn("alice") : browser).page();
                })
                .ifAccepted()
                .map(redirect -> new Held(nothing.grant(), Type.CODE, codeIn(redirect)));
        if (issued.isEmpty()) {
            return Optional.empty();
        }
        Held code = issued.get();
        Function<App, Answer> redeem = app -> app.send(new WebApp(app, proof, null, null).grant(code.text()));
        if (random.nextInt(4) == 0) {
            race(home, anyRegion(random), Kind.REDEEM, code, redeem);
            return Optional.empty();
        }
        return spend(near(home, random), Kind.REDEEM, code, redeem);
    }

    private static String codeIn(Answer redirect) {
        String query = URI.create(redirect.header("Location")).getRawQuery();
        return URLUtils.parseParameters(query).get("code").get(0);
    }

    // As a real client would: it keeps its token, and tries again, unless it is told that the token is no good.
    private Optional<Latest> spend(RegionCaller region, Kind kind, Held token, Function<App, Answer> request) {
        Reply reply = region.call(kind, token, request);
        while (reply.isWorthRetrying() && !stopped) {
            reply = region.call(kind, token, request);
        }
        return keep(token, reply);
    }

    private void race(RegionCaller one, RegionCaller other, Kind kind, Held token, Function<App, Answer> request) {
        CompletableFuture<Reply> rival = CompletableFuture.supplyAsync(() -> other.call(kind, token, request), threads);
        keep(token, one.call(kind, token, request));
        keep(token, rival.join());
    }

    /** Remembers the tokens in a reply, and returns them if the grant can be refreshed. */
    private Optional<Latest> keep(Held presented, Reply reply) {
        Optional<Pair> issued = reply.ifAccepted().map(Answer::tokens);
        if (issued.isEmpty()) {
            return Optional.empty();
        }
        Held access = new Held(presented.grant(), Type.ACCESS, issued.get().access());
        tokens.add(access);
        accessTokens.add(access);
        if (access.isAccessJwt()) {
            jwts.add(access);
        }
        Optional<Held> refresh = issued.map(Pair::refresh).map(text -> new Held(access.grant(), Type.REFRESH, text));
        refresh.ifPresent(tokens::add);
        return refresh.map(token -> new Latest(access, token));
    }

    private Held newGrant(String client, Random random) {
        return Held.nothingOf(new Grant(grants.incrementAndGet(), random.nextBoolean(), client));
    }

    private RegionCaller near(RegionCaller home, Random random) {
        return random.nextInt(100) < PERCENT_ABROAD * regions.size() ? anyRegion(random) : home;
    }

    private RegionCaller anyRegion(Random random) {
        return regions.get(random.nextInt(regions.size()));
    }

    private static void introspect(RegionCaller region, Held token) {
        region.call(Kind.INTROSPECT, token, app -> app.introspect(token.text()));
    }

    /** Throws whatever has ended a client. */
    void checkRunning() {
        running.stream().filter(CompletableFuture::isDone).forEach(CompletableFuture::join);
    }

    /** Stops the clients, and waits for their last answers. */
    void finish() {
        stopped = true;
        running.forEach(CompletableFuture::join);
    }

    /** Stops the clients, and then asks each region about every token that was ever handed out. */
    void finishWithAudit() {
        finish();
        List<Held> all = tokens.all();
        Race.of(AUDITORS, thread -> {
            for (int i = thread; i < all.size(); i += AUDITORS) {
                for (RegionCaller region : regions) {
                    audit(region, all.get(i));
                }
            }
            return null;
        });
    }

    private static void audit(RegionCaller region, Held token) {
        for (int attempt = 1; ; attempt++) {
            Reply reply = region.call(Kind.AUDIT, token, app -> app.introspect(token.text()));
            if (!reply.isWorthRetrying()) {
                return;
            }
            assertThat(attempt)
                    .as("attempts to audit %s in %s, which says %s", token, region.region(), reply)
                    .isLessThan(10);
        }
    }

    @Override
    public void close() {
        stopped = true;
        threads.shutdownNow();
    }
}
