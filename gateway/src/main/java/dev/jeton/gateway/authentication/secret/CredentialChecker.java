package dev.jeton.gateway.authentication.secret;

import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.CompletableFuture.completedFuture;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.jeton.gateway.crypto.Credential;
import dev.jeton.gateway.crypto.FastHash;
import dev.jeton.gateway.crypto.SlowHash;
import dev.jeton.gateway.realm.Principal;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.realm.TypedText;
import dev.jeton.gateway.realm.User;
import dev.jeton.http.ErrorCode;
import dev.jeton.http.Refusal;
import java.time.Clock;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/**
 * Checks passwords and client secrets, within the {@link GuessLimits}, and never slowly on the caller's thread.
 * Thread-safe.
 */
public final class CredentialChecker implements AutoCloseable {
    private final SlowHash decoy = SlowHash.decoy();
    final GuessLimits limits;
    private final HashWorkers workers = new HashWorkers();
    // A client authenticates on every call, so its secret is hashed slowly only until it has once been right.
    private final Cache<Credential, FastHash> provenSecrets =
            Caffeine.newBuilder().weakKeys().build();

    public CredentialChecker(Clock clock) {
        limits = new GuessLimits(clock);
    }

    /**
     * Checks a client's secrets against each form in which one may have been sent. A right secret that is too long to
     * be guessed is never throttled.
     */
    public CompletableFuture<Boolean> checkSecret(
            Principal client, List<Credential> secrets, List<String> presented, Supplier<Caller> caller) {
        boolean right =
                secrets.stream().anyMatch(secret -> quickly(secret) instanceof FastHash && proves(secret, presented));
        boolean isShort = presented.stream().anyMatch(FastHash::isShort);
        if (right ? !isShort : secrets.stream().allMatch(this::seemsGenerated)) {
            return completedFuture(right);
        }
        GuessLimits.Attempt attempt = limits.attempt(client, caller.get());
        if (right || secrets.stream().allMatch(secret -> quickly(secret) instanceof FastHash)) {
            return completedFuture(counted(attempt, () -> right));
        }
        BooleanSupplier check = () -> secrets.stream().anyMatch(secret -> proves(secret, presented));
        // A long one is hashed before the limits are asked, since it may be a generated secret's first use.
        return isShort
                ? slowly(attempt, check)
                : workers.run(attempt, () -> check.getAsBoolean() || counted(attempt, () -> false));
    }

    /** Of the secrets that {@link #checkSecret} has just accepted, whether this was the right one. */
    public boolean wasRight(Credential secret, List<String> presented) {
        return quickly(secret) instanceof FastHash fast && presented.stream().anyMatch(fast::matches);
    }

    /** Completes only if the password is that of the user with this name, however the name is spelled. */
    public CompletableFuture<User> checkUser(Realm realm, String typedName, String password, Caller caller) {
        Optional<User> user = realm.userTypedAs(typedName);
        // Someone who has mixed up the two fields must not find their password in the log.
        Optional<String> logged = user.map(User::name)
                .or(() -> Optional.of(typedName)
                        .filter(name -> !password.isEmpty()
                                && !name.equals(password)
                                && realm.userTypedAs(password).isEmpty()));
        GuessLimits.Attempt attempt = limits.attempt(
                Principal.user(realm.name(), user.map(User::name).orElseGet(() -> TypedText.foldName(typedName))),
                caller);
        return Refusal.mapping(
                () -> slowly(attempt, () -> isPasswordOf(user, password, realm)).thenApply(right -> {
                    if (!right) {
                        throw wrongPassword(user.isPresent());
                    }
                    limits.forgetFailures(attempt);
                    return user.orElseThrow();
                }),
                refusal -> refusal.asFailedProof(Refusal.Party.USER, logged));
    }

    /** It tells the caller the same in both cases. */
    static Refusal wrongPassword(boolean userExists) {
        return ErrorCode.INVALID_GRANT.because(
                userExists ? "wrong_password" : "unknown_user", "The username or password is wrong.");
    }

    // Takes about as long for an unknown user, or one with a plain password, as for any other.
    private boolean isPasswordOf(Optional<User> user, String password, Realm realm) {
        Optional<Credential> stored = user.map(User::password);
        return TypedText.passwordForms(password).stream().anyMatch(form -> {
            if (stored.filter(SlowHash.class::isInstance).isEmpty()) {
                decoyFor(realm).matches(form);
            }
            return stored.filter(hash -> hash.matches(form)).isPresent();
        });
    }

    // A hash that matches nothing, and costs what the realm's own do. Those may come from elsewhere, with another cost
    // than Jeton's.
    private SlowHash decoyFor(Realm realm) {
        return realm.users().values().stream()
                .map(User::password)
                .filter(SlowHash.class::isInstance)
                .findFirst()
                .map(hash -> ((SlowHash) hash).decoyLike())
                .orElse(decoy);
    }

    private Credential quickly(Credential secret) {
        return requireNonNullElse(provenSecrets.getIfPresent(secret), secret);
    }

    private boolean seemsGenerated(Credential secret) {
        return quickly(secret) instanceof FastHash fast && fast.isOfLongSecret();
    }

    private boolean proves(Credential secret, List<String> presented) {
        Credential check = quickly(secret);
        Optional<String> right = presented.stream().filter(check::matches).findFirst();
        // Remembers a fast hash of a secret that has just matched. Only then is its length known.
        right.filter(text -> check instanceof SlowHash || (!FastHash.isShort(text) && !seemsGenerated(secret)))
                .ifPresent(text -> provenSecrets.put(secret, FastHash.of(text)));
        return right.isPresent();
    }

    private CompletableFuture<Boolean> slowly(GuessLimits.Attempt attempt, BooleanSupplier check) {
        limits.admit(attempt);
        // And again when its turn comes, or a burst of guesses would all be let in before the first had failed.
        return workers.run(attempt, () -> counted(attempt, check));
    }

    /** Runs a check unless the attempt must wait, and counts its outcome. */
    boolean counted(GuessLimits.Attempt attempt, BooleanSupplier check) {
        limits.admit(attempt);
        boolean right = check.getAsBoolean();
        if (right) {
            limits.succeeded(attempt);
        } else {
            limits.failed(attempt);
        }
        return right;
    }

    @Override
    public void close() {
        workers.close();
    }
}
