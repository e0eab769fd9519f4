package dev.jeton.gateway.credential;

import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;
import static java.util.concurrent.TimeUnit.SECONDS;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.jeton.gateway.http.ErrorCode;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.realm.User;
import dev.jeton.state.query.UnavailableException;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Runs slow hashes on a few threads of their own, behind a short queue and a {@link Throttle}. */
public final class CredentialChecker implements AutoCloseable {
    private static final int QUEUE_PER_THREAD = 48;

    private final SlowHash decoy = SlowHash.decoy();
    private final Throttle throttle;
    private final ThreadPoolExecutor hashers;

    // A client authenticates on every call, so its secret is hashed slowly only until it has once been right.
    private final Cache<SlowHash, FastHash> provenSecrets =
            Caffeine.newBuilder().weakKeys().build();

    public CredentialChecker(Clock clock) {
        throttle = new Throttle(clock);
        // Half the cores, so that a flood of logins leaves the rest for tokens, and few, since each takes memory.
        int threads = Math.max(1, Math.min(4, Runtime.getRuntime().availableProcessors() / 2));
        hashers = new ThreadPoolExecutor(
                threads, threads, 0, SECONDS, new ArrayBlockingQueue<>(threads * QUEUE_PER_THREAD), task -> {
                    Thread thread = new Thread(task, "jeton-password-hash");
                    thread.setDaemon(true);
                    return thread;
                });
    }

    /** Checks a client's secrets against each form in which one may have been sent. */
    public CompletableFuture<Boolean> checkSecret(String who, List<Credential> secrets, List<String> presented) {
        List<SlowHash> unproven = new ArrayList<>(0);
        for (Credential secret : secrets) {
            Credential quick = secret instanceof SlowHash slow ? provenSecrets.getIfPresent(slow) : secret;
            if (quick == null) {
                unproven.add((SlowHash) secret);
            } else if (presented.stream().anyMatch(quick::matches)) {
                return completedFuture(true);
            }
        }
        return unproven.isEmpty()
                ? completedFuture(false)
                : slowly("client " + who, () -> unproven.stream().anyMatch(secret -> proves(secret, presented)));
    }

    /** Completes only if the password is that user's. */
    public CompletableFuture<Void> checkUser(Realm realm, String name, String presented) {
        User user = realm.users().get(name);
        return checkPassword(realm.name() + "/" + name, user == null ? null : user.password(), presented)
                .thenAccept(right -> {
                    if (!right) {
                        throw ErrorCode.INVALID_GRANT.because(
                                user == null ? "unknown_user" : "wrong_password", "The username or password is wrong.");
                    }
                });
    }

    /** Takes about as long for an unknown user, whose {@code password} is null, as for a known one. */
    CompletableFuture<Boolean> checkPassword(String who, @Nullable Credential password, String presented) {
        return slowly("user " + who, () -> {
            if (!(password instanceof SlowHash)) {
                decoy.matches(presented);
            }
            return password != null && password.matches(presented);
        });
    }

    private boolean proves(SlowHash secret, List<String> presented) {
        // Those that queued up behind the first need no slow hash either.
        Credential check = requireNonNullElse(provenSecrets.getIfPresent(secret), secret);
        Optional<String> right = presented.stream().filter(check::matches).findFirst();
        right.ifPresent(text -> provenSecrets.put(secret, FastHash.of(text)));
        return right.isPresent();
    }

    private CompletableFuture<Boolean> slowly(String who, BooleanSupplier check) {
        throttle.admit(who);
        try {
            return CompletableFuture.supplyAsync(() -> counted(who, check), hashers);
        } catch (RejectedExecutionException full) {
            return failedFuture(new UnavailableException("too many passwords are being checked"));
        }
    }

    private boolean counted(String who, BooleanSupplier check) {
        // Again, or a burst of guesses would all be let in before the first had failed.
        throttle.admit(who);
        boolean right = check.getAsBoolean();
        if (right) {
            throttle.succeeded(who);
        } else {
            throttle.failed(who);
        }
        return right;
    }

    @Override
    public void close() {
        hashers.shutdownNow();
    }
}
