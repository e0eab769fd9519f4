package dev.jeton.gateway.authentication.secret;

import dev.jeton.state.query.UnavailableException;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.BooleanSupplier;

/**
 * Runs slow hashes on a few threads of their own. Familiar callers and strangers queue apart, and take turns.
 * Thread-safe.
 */
final class HashWorkers implements AutoCloseable {
    private static final int QUEUE_PER_THREAD = 48;

    private record Job(BooleanSupplier check, CompletableFuture<Boolean> outcome) {}

    private final FairQueue<Job> familiar;
    private final FairQueue<Job> strangers;
    private final ExecutorService threads;
    private boolean strangersTurn;

    HashWorkers() {
        // Half the cores, so that a flood of logins leaves the rest for tokens, and few, since each takes memory.
        int count = Math.max(1, Math.min(4, Runtime.getRuntime().availableProcessors() / 2));
        familiar = new FairQueue<>(count * QUEUE_PER_THREAD);
        strangers = new FairQueue<>(count * QUEUE_PER_THREAD);
        threads = Executors.newFixedThreadPool(count, new DefaultThreadFactory("jeton-password-hash", true));
    }

    /** Fails as unavailable if there is no room for it, now or while it waits. */
    CompletableFuture<Boolean> run(GuessLimits.Attempt attempt, BooleanSupplier check) {
        Job job = new Job(check, new CompletableFuture<>());
        // One task for each place that is taken, so the executor's own queue is bounded too.
        add(attempt, job)
                .ifPresentOrElse(
                        dropped -> dropped.outcome()
                                .completeExceptionally(
                                        new UnavailableException("too many passwords are being checked")),
                        this::scheduleOne);
        return job.outcome();
    }

    private void scheduleOne() {
        try {
            threads.execute(() -> next().ifPresent(HashWorkers::perform));
        } catch (RejectedExecutionException closed) {
            throw new UnavailableException("the server is stopping");
        }
    }

    private synchronized Optional<Job> add(GuessLimits.Attempt attempt, Job job) {
        return attempt.familiar() ? familiar.add(attempt.nameAndSource(), job) : strangers.add(attempt.network(), job);
    }

    private synchronized Optional<Job> next() {
        strangersTurn = !strangersTurn;
        return strangersTurn
                ? strangers.poll().or(familiar::poll)
                : familiar.poll().or(strangers::poll);
    }

    private static void perform(Job job) {
        var unused = job.outcome().completeAsync(job.check()::getAsBoolean, Runnable::run);
    }

    @Override
    public void close() {
        threads.shutdownNow();
    }
}
