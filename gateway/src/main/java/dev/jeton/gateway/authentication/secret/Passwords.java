package dev.jeton.gateway.authentication.secret;

import com.google.protobuf.ByteString;
import dev.jeton.gateway.http.Request;
import dev.jeton.gateway.realm.Principal;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.realm.TypedText;
import dev.jeton.gateway.realm.directory.Directories;
import dev.jeton.gateway.realm.directory.Directory;
import dev.jeton.gateway.realm.directory.DirectorySettings;
import dev.jeton.gateway.realm.directory.DirectoryUser;
import dev.jeton.gateway.token.identity.Profiles;
import dev.jeton.gateway.token.identity.Users;
import dev.jeton.http.Refusal;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Checks a user's password: against the configuration if it has that name, and otherwise at the realm's directory. Thread-safe. */
public final class Passwords {
    private static final int MAX_NAME = 255;

    /** A user who has given the right password. The profile is empty for one of the configuration. */
    public record Proven(String name, ByteString sealedProfile) {}

    private final CredentialChecker checker;
    private final Directories directories;
    private final Profiles profiles;
    private final List<Object> turns = Stream.generate(Object::new).limit(64).toList();

    public Passwords(CredentialChecker checker, Directories directories, Profiles profiles) {
        this.checker = checker;
        this.directories = directories;
        this.profiles = profiles;
    }

    public CompletableFuture<Proven> check(String typedName, String password, Caller caller, Request request) {
        Realm realm = request.realm();
        DirectorySettings settings = realm.signIn().directory();
        if (settings == null
                || realm.userTypedAs(typedName).isPresent()
                || typedName.isBlank()
                || typedName.length() > MAX_NAME) {
            return checker.checkUser(realm, typedName, password, caller)
                    .thenApply(user -> new Proven(user.name(), ByteString.EMPTY));
        }
        Directory directory = directories.of(realm.name(), settings);
        // Any text could be a password in the wrong field, so only a name that the directory has found is logged.
        return Refusal.mapping(
                        () -> {
                            checker.limits.admit(attemptAt(typedName, caller, realm));
                            return directory.findTyped(typedName.strip(), request.nowMs(), request.deadline());
                        },
                        refusal -> refusal.asFailedProof(Refusal.Party.USER, Optional.empty()))
                .thenApply(found -> found.filter(user -> Users.isFreeForDirectory(user.name(), realm)))
                .thenCompose(found -> Refusal.mapping(
                        // By the directory's own spelling, since it takes many for one name.
                        () -> bind(
                                directory,
                                found,
                                password,
                                attemptAt(found.map(DirectoryUser::name).orElse(typedName), caller, realm),
                                request),
                        refusal -> refusal.asFailedProof(Refusal.Party.USER, found.map(DirectoryUser::name))));
    }

    private CompletableFuture<Proven> bind(
            Directory directory,
            Optional<DirectoryUser> found,
            String password,
            GuessLimits.Attempt attempt,
            Request request) {
        Predicate<BooleanSupplier> oneAtATime = bind -> {
            // Or a burst of guesses would all be let in before the first had failed.
            synchronized (turns.get(Math.floorMod(attempt.name().hashCode(), turns.size()))) {
                return checker.counted(attempt, bind);
            }
        };
        return directory
                .checkPassword(found, password, oneAtATime, request.deadline())
                .thenApply(right -> {
                    if (!right) {
                        throw CredentialChecker.wrongPassword(found.isPresent());
                    }
                    checker.limits.forgetFailures(attempt);
                    DirectoryUser user = found.orElseThrow();
                    return new Proven(user.name(), profiles.seal(request.realm(), user));
                });
    }

    private GuessLimits.Attempt attemptAt(String name, Caller caller, Realm realm) {
        return checker.limits.attempt(Principal.user(realm.name(), TypedText.foldName(name)), caller);
    }
}
