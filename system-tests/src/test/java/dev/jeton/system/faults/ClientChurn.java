package dev.jeton.system.faults;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.oauth2.sdk.ClientCredentialsGrant;
import dev.jeton.system.faults.Operation.Grant;
import dev.jeton.system.faults.Operation.Held;
import dev.jeton.system.faults.Operation.Kind;
import dev.jeton.system.faults.Operation.Outcome;
import dev.jeton.system.harness.Node;
import dev.jeton.system.support.AdminApi;
import dev.jeton.system.support.Answer;
import dev.jeton.system.support.App;
import java.io.UncheckedIOException;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * An administrator in each region, who creates clients, uses them at any gateway, and deletes most of them. Each client
 * has one administrator, so every answer is known beforehand, and any other goes into the history as a wrong one.
 */
final class ClientChurn implements AutoCloseable {
    private static final int PERCENT_DELETED = 75;
    private static final int AUDIT_ATTEMPTS = 100;

    /** A client whose creation was answered, with a token of its own. */
    private record Made(Grant grant, String secret, String token) {}

    private final List<Region> regions;
    private final Queue<Operation> history;
    private final Map<Made, Boolean> isDeleted = new ConcurrentHashMap<>();
    private final AtomicInteger numbers = new AtomicInteger();
    private final List<CompletableFuture<Void>> running;
    private volatile boolean stopped;

    ClientChurn(List<Region> regions, Queue<Operation> history, long seed) {
        this.regions = regions;
        this.history = history;
        running = regions.stream()
                .map(region -> {
                    String token = new App(region.anyGateway(), "root", "ops").token();
                    Random random = new Random(seed + region.name().hashCode());
                    return CompletableFuture.runAsync(
                            () -> {
                                while (!stopped) {
                                    followOneClient(region, token, random);
                                    LockSupport.parkNanos(MILLISECONDS.toNanos(500));
                                }
                            },
                            task -> new Thread(task).start());
                })
                .toList();
    }

    private void followOneClient(Region region, String adminToken, Random random) {
        // Negative, so that no other caller's grant has the number.
        int number = numbers.decrementAndGet();
        Grant grant = new Grant(number, random.nextBoolean(), "made" + number);
        Function<Node, AdminApi> admin = gateway -> new AdminApi(gateway, grant.realm(), adminToken);
        String json = "{\"clientId\":\"" + grant.client() + "\"," + AdminApi.SERVICE + "}";
        // A creation that got no answer leaves a client whose secret nobody has.
        Optional<String> secret = ask(
                        region,
                        grant,
                        gateway -> admin.apply(gateway).send("post", "/clients", json),
                        answer -> answer.status() == 201)
                .map(answer -> answer.text("secret"));
        if (secret.isEmpty()) {
            return;
        }
        Made made = new Made(
                grant,
                secret.get(),
                insist(region, grant, gateway -> issue(gateway, grant, secret.get()), answer -> answer.status() == 200)
                        .text("access_token"));
        boolean doomed = random.nextInt(100) < PERCENT_DELETED;
        if (doomed) {
            // A repeated deletion finds the client gone.
            insist(
                    region,
                    grant,
                    gateway -> admin.apply(gateway).send("delete", "/clients/" + grant.client(), null),
                    answer -> answer.status() == 204 || answer.status() == 404);
        }
        check(region, made, doomed);
        isDeleted.put(made, doomed);
    }

    private void check(Region region, Made made, boolean deleted) {
        Grant grant = made.grant();
        insist(
                region,
                grant,
                gateway -> issue(gateway, grant, made.secret()),
                answer -> answer.status() == (deleted ? 401 : 200));
        insist(
                region,
                grant,
                gateway -> new App(gateway, grant.realm(), "api").introspect(made.token()),
                answer -> Probes.says(answer, !deleted));
    }

    private static Answer issue(Node gateway, Grant grant, String secret) {
        return new App(gateway.realmUrl(grant.realm()), grant.client(), secret).send(new ClientCredentialsGrant());
    }

    /** Asks until there is an answer, which may take as long as a fault does. */
    private Answer insist(Region region, Grant grant, Function<Node, Answer> request, Predicate<Answer> isRight) {
        for (int attemptsSinceStop = 0; ; attemptsSinceStop += stopped ? 1 : 0) {
            Optional<Answer> answer = ask(region, grant, request, isRight);
            if (answer.isPresent()) {
                return answer.get();
            }
            assertThat(attemptsSinceStop)
                    .as("attempts about %s in %s", grant, region.name())
                    .isLessThan(AUDIT_ATTEMPTS);
            LockSupport.parkNanos(MILLISECONDS.toNanos(200));
        }
    }

    /** Empty after a 503 or a broken connection. */
    private Optional<Answer> ask(
            Region region, Grant grant, Function<Node, Answer> request, Predicate<Answer> isRight) {
        List<Node> gateways = region.inService();
        Node gateway = gateways.get(ThreadLocalRandom.current().nextInt(gateways.size()));
        long start = System.nanoTime();
        Optional<Answer> answer;
        try {
            answer = Optional.of(request.apply(gateway)).filter(given -> given.status() != 503);
        } catch (UncheckedIOException broken) {
            answer = Optional.empty();
        }
        Outcome outcome = answer.map(given -> isRight.test(given) ? Outcome.YES : Outcome.WRONG)
                .orElse(Outcome.UNAVAILABLE);
        String detail = outcome == Outcome.WRONG
                ? grant.client() + " at " + gateway.folder().getFileName() + ": " + answer.get()
                : "";
        history.add(new Operation(
                Kind.MANAGE, Held.nothingOf(grant), region.name(), outcome, start, System.nanoTime(), detail));
        return answer;
    }

    /** Waits for the clients that are under way. */
    void finish() {
        stopped = true;
        running.forEach(CompletableFuture::join);
    }

    /** Asks every region about every client, once they have converged. Returns a line about them. */
    String audit() {
        isDeleted.forEach((made, deleted) -> regions.forEach(region -> check(region, made, deleted)));
        assertThat(isDeleted).as("the clients that were made").containsValue(true);
        return "%,d clients were created, and %,d of them deleted."
                .formatted(isDeleted.size(), Collections.frequency(isDeleted.values(), true));
    }

    @Override
    public void close() {
        stopped = true;
    }
}
