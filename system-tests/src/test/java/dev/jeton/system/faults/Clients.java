package dev.jeton.system.faults;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.oauth2.sdk.ClientCredentialsGrant;
import dev.jeton.system.faults.Operation.Held;
import dev.jeton.system.faults.Operation.Kind;
import dev.jeton.system.faults.Operation.Outcome;
import dev.jeton.system.harness.Node;
import dev.jeton.system.support.Answer;
import dev.jeton.system.support.App;
import dev.jeton.system.support.Pair;
import dev.jeton.system.support.Race;
import dev.jeton.system.support.Realms;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;

/** Clients that issue, refresh, revoke and introspect through any gateway, and record all that they see. */
final class Clients implements AutoCloseable {
    private static final int THREADS = 8;

    final Queue<Operation> history = new ConcurrentLinkedQueue<>();
    final AtomicInteger operations = new AtomicInteger();

    private final Supplier<List<Node>> gateways;
    private final List<Held> tokens = Collections.synchronizedList(new ArrayList<>());
    private final AtomicInteger grants = new AtomicInteger();
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final List<CompletableFuture<Void>> running = new ArrayList<>();
    private volatile boolean stopped;

    Clients(Supplier<List<Node>> gateways, long seed) {
        this.gateways = gateways;
        Random seeds = new Random(seed);
        for (int i = 0; i < THREADS; i++) {
            repeat(new Random(seeds.nextLong()), this::useOneGrant);
        }
        // On its own, since the others spend a failover waiting for their look-ups.
        repeat(new Random(seeds.nextLong()), random -> {
            issue(random, false);
            LockSupport.parkNanos(MILLISECONDS.toNanos(50));
        });
    }

    private void repeat(Random random, Consumer<Random> step) {
        running.add(CompletableFuture.runAsync(
                () -> {
                    while (!stopped) {
                        step.accept(random);
                    }
                },
                threads));
    }

    private void useOneGrant(Random random) {
        List<Held> held = issue(random, true);
        for (int step = 0; step < 12 && !held.isEmpty() && !stopped; step++) {
            Held access = held.get(0);
            Held refresh = held.get(1);
            int choice = random.nextInt(100);
            if (choice < 30) {
                held = refresh(refresh, random);
            } else if (choice < 31) {
                CompletableFuture<?> rival = CompletableFuture.runAsync(
                        () -> call(Kind.REFRESH, refresh, app -> app.refresh(refresh.text())), threads);
                call(Kind.REFRESH, refresh, app -> app.refresh(refresh.text()));
                rival.join();
                return;
            } else if (choice < 38) {
                Held revoked = random.nextBoolean() ? access : refresh;
                call(Kind.REVOKE, revoked, app -> app.revoke(revoked.text()));
                introspect(Kind.INTROSPECT, access);
            } else {
                introspect(Kind.INTROSPECT, choice < 60 ? held.get(random.nextInt(2)) : anyToken(random));
            }
        }
    }

    private Held anyToken(Random random) {
        int size = tokens.size();
        return tokens.get(size - 1 - random.nextInt(random.nextBoolean() ? Math.min(size, 20) : size));
    }

    private List<Held> issue(Random random, boolean forUser) {
        Held grant = new Held(grants.incrementAndGet(), "", false, random.nextBoolean());
        return keep(
                grant,
                call(
                        Kind.ISSUE,
                        grant,
                        app -> forUser
                                ? app.tryLogIn("alice", Realms.PASSWORD)
                                : app.send(new ClientCredentialsGrant())));
    }

    // As a real client would: it keeps its token, and tries again, unless it is told that the token is no good.
    private List<Held> refresh(Held token, Random random) {
        while (!stopped) {
            Answer answer = call(Kind.REFRESH, token, app -> app.refresh(token.text()));
            if (answer != null && answer.status() != 503) {
                return keep(token, answer);
            }
            LockSupport.parkNanos(MILLISECONDS.toNanos(random.nextInt(200)));
        }
        return List.of();
    }

    private List<Held> keep(Held sibling, Answer answer) {
        if (answer == null || answer.status() != 200) {
            return List.of();
        }
        Pair pair = answer.tokens();
        List<Held> issued =
                new ArrayList<>(List.of(new Held(sibling.grant(), pair.access(), false, sibling.clientSide())));
        if (pair.refresh() != null) {
            issued.add(new Held(sibling.grant(), pair.refresh(), true, sibling.clientSide()));
        }
        tokens.addAll(issued);
        return issued;
    }

    private Answer introspect(Kind kind, Held token) {
        return call(kind, token, app -> app.introspect(token.text()));
    }

    /** Null if the connection broke. */
    private Answer call(Kind kind, Held token, Function<App, Answer> request) {
        List<Node> choices = gateways.get();
        App app = new App(
                choices.get(ThreadLocalRandom.current().nextInt(choices.size())),
                token.clientSide() ? "signed" : "server",
                "app");
        long start = System.nanoTime();
        Answer answer;
        try {
            answer = request.apply(app);
        } catch (UncheckedIOException broken) {
            answer = null;
        }
        history.add(new Operation(kind, token, outcomeOf(kind, answer), start, System.nanoTime()));
        operations.incrementAndGet();
        return answer;
    }

    private static Outcome outcomeOf(Kind kind, Answer answer) {
        if (answer == null) {
            return Outcome.LOST;
        }
        return switch (answer.status()) {
            case 200 -> answer.body().equals("{\"active\":false}") ? Outcome.NO : Outcome.YES;
            case 400 -> kind == Kind.REFRESH && answer.body().contains("invalid_grant") ? Outcome.NO : Outcome.WRONG;
            case 503 -> answer.header("Retry-After") == null ? Outcome.WRONG : Outcome.UNAVAILABLE;
            default -> Outcome.WRONG;
        };
    }

    /** Stops the clients, and then asks about every token that was ever handed out. */
    void finishWithAudit() {
        stopped = true;
        running.forEach(CompletableFuture::join);
        Race.of(THREADS, thread -> {
            for (int i = thread; i < tokens.size(); i += THREADS) {
                Answer answer = null;
                for (int attempt = 0; answer == null || answer.status() != 200; attempt++) {
                    assertThat(attempt).as("attempts to audit a token").isLessThan(10);
                    answer = introspect(Kind.AUDIT, tokens.get(i));
                }
            }
            return null;
        });
    }

    @Override
    public void close() {
        stopped = true;
        threads.shutdownNow();
    }
}
