package dev.jeton.system.faults;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.awaitility.Awaitility.await;

import dev.jeton.gateway.crypto.NativeCrypto;
import dev.jeton.system.faults.Operation.Held;
import dev.jeton.system.faults.Operation.Kind;
import dev.jeton.system.faults.Operation.Outcome;
import dev.jeton.system.support.Answer;
import dev.jeton.system.support.Race;
import dev.jeton.system.support.Verifiers;
import dev.jeton.verifier.TokenVerifier;
import dev.jeton.verifier.Verification;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;

/** An API in each region that checks the clients' JWTs with a {@link TokenVerifier}, and adds to their history. */
final class OfflineApis implements AutoCloseable {
    private final Clients clients;
    private final Map<Region, TokenVerifier> verifiers = new LinkedHashMap<>();
    private final CompletableFuture<Void> checking;
    private volatile boolean stopped;

    OfflineApis(List<Region> regions, Clients clients, long seed) {
        this.clients = clients;
        regions.forEach(region -> verifiers.put(region, verifierOf(region)));
        checking = CompletableFuture.runAsync(() -> check(new Random(seed)), task -> new Thread(task).start());
    }

    private void check(Random random) {
        while (!stopped) {
            (random.nextBoolean() ? clients.jwts : clients.revokedJwts)
                    .mostlyNew(random)
                    .ifPresent(jwt -> verifiers.forEach((region, verifier) -> ask(Kind.VERIFY, region, verifier, jwt)));
            LockSupport.parkNanos(MILLISECONDS.toNanos(20));
        }
    }

    /** Stops checking, and then shows every JWT to a new verifier in each region, which has only the feed to go by. */
    void finishWithAudit() {
        stopped = true;
        checking.join();
        List<Region> regions = List.copyOf(verifiers.keySet());
        Race.of(regions.size(), index -> {
            Region region = regions.get(index);
            try (TokenVerifier fresh = verifierOf(region)) {
                clients.jwts.all().forEach(jwt -> audit(region, fresh, jwt));
            }
            return null;
        });
    }

    private void audit(Region region, TokenVerifier verifier, Held jwt) {
        if (ask(Kind.AUDIT_OFFLINE, region, verifier, jwt) == Outcome.UNAVAILABLE) {
            await("an answer from the verifier in " + region.name())
                    .atMost(Duration.ofSeconds(30))
                    .until(() -> ask(Kind.AUDIT_OFFLINE, region, verifier, jwt) != Outcome.UNAVAILABLE);
        }
    }

    private Outcome ask(Kind kind, Region region, TokenVerifier verifier, Held jwt) {
        long start = System.nanoTime();
        Verification found = verifier.verify(jwt.text());
        Outcome outcome = outcomeOf(found);
        String detail = outcome == Outcome.YES ? "" : found.toString();
        clients.history.add(new Operation(kind, jwt, region.name(), outcome, start, System.nanoTime(), detail));
        return outcome;
    }

    // No token expires during a run, so revocation is the only good reason to refuse one.
    private static Outcome outcomeOf(Verification found) {
        if (found instanceof Verification.Invalid) {
            return found.equals(Verifiers.REVOKED) ? Outcome.NO : Outcome.WRONG;
        }
        return found instanceof Verification.Valid ? Outcome.YES : Outcome.UNAVAILABLE;
    }

    private static TokenVerifier verifierOf(Region region) {
        String issuer = Answer.get(region.anyGateway().realmUrl("signed") + "/.well-known/openid-configuration")
                .text("issuer");
        TokenVerifier.Builder builder = Verifiers.of(issuer).maxStaleness(Checker.STALENESS_BOUND);
        region.gateways().forEach(gateway -> builder.gateway(URI.create(gateway.realmUrl("signed"))));
        // The JDK's own would take minutes over the audit.
        Optional.ofNullable(NativeCrypto.provider()).ifPresent(builder::provider);
        try {
            return Verifiers.ready(builder);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() {
        stopped = true;
        verifiers.values().forEach(TokenVerifier::close);
    }
}
