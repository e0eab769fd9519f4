package dev.jeton.gateway.authentication.secret;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.jeton.gateway.realm.Subnet;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class HashWorkersTest {
    @Test
    void floodFromOneAddressKeepsNobodyElseOutOrWaitingBehindIt() {
        CompletableFuture<Boolean> gate = new CompletableFuture<>();
        AtomicInteger done = new AtomicInteger();
        try (HashWorkers workers = new HashWorkers()) {
            List<CompletableFuture<Boolean>> flood = IntStream.range(0, 500)
                    .mapToObj(i ->
                            workers.run(attempt("name" + i, 1, false), () -> gate.join() && done.incrementAndGet() > 0))
                    .toList();
            CompletableFuture<Boolean> ownBrowser = workers.run(attempt("alice", 1, true), () -> done.get() < 20);
            CompletableFuture<Boolean> elsewhere = workers.run(attempt("bob", 2, false), () -> done.get() < 20);
            gate.complete(true);

            assertThat(List.of(ownBrowser.join(), elsewhere.join())).containsOnly(true);
            assertThat(flood.get(499)).isCompletedExceptionally();
            await().until(() -> flood.stream().allMatch(CompletableFuture::isDone));
        }
    }

    private static GuessLimits.Attempt attempt(String name, int host, boolean familiar) {
        return new GuessLimits.Attempt(
                name, "source", Subnet.addressOf("192.0.2." + host).orElseThrow(), familiar);
    }
}
