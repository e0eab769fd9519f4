package dev.jeton.gateway.realm.directory;

import static java.util.concurrent.CompletableFuture.failedFuture;
import static java.util.concurrent.TimeUnit.MINUTES;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import com.unboundid.ldap.sdk.LDAPException;
import com.unboundid.ldap.sdk.ResultCode;
import dev.jeton.state.query.Deadline;
import dev.jeton.state.query.UnavailableException;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One realm's directory. Thread-safe, and no method blocks: the work is done on threads of its own, one for each
 * connection. Whatever goes wrong with the directory fails as unavailable, and never as an unknown user.
 */
public final class Directory implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Directory.class);
    private static final int MAX_WAITING = 256;

    private interface Query<T> {
        T run(DirectoryQueries queries) throws LDAPException;
    }

    final DirectorySettings settings;
    private final ThreadPoolExecutor threads;
    private final AtomicReference<String> lastProblem = new AtomicReference<>("");
    private @Nullable DirectoryQueries connected;

    Directory(DirectorySettings settings) {
        this.settings = settings;
        threads =
                new ThreadPoolExecutor(
                        settings.poolSize(),
                        settings.poolSize(),
                        1,
                        MINUTES,
                        new ArrayBlockingQueue<>(MAX_WAITING),
                        new DefaultThreadFactory("jeton-ldap", true)) {
                    @Override
                    protected void terminated() {
                        disconnect();
                    }
                };
        threads.allowCoreThreadTimeOut(true);
    }

    /** The enabled user who may have typed this name, without the groups. */
    public CompletableFuture<Optional<DirectoryUser>> findTyped(String typed, long nowMs, Deadline deadline) {
        List<String> attributes = settings.users().nameAttributes();
        return ask(
                queries -> {
                    Optional<DirectoryUser> user = queries.find(typed, attributes, nowMs);
                    // From here on the user is found by name, so that must be theirs alone too.
                    boolean isAmbiguous = user.isPresent()
                            && attributes.size() > 1
                            && queries.find(user.get().name(), attributes.subList(0, 1), nowMs)
                                    .isEmpty();
                    return isAmbiguous ? Optional.empty() : user;
                },
                deadline);
    }

    /** The enabled user with this name, and all of their claims. */
    public CompletableFuture<Optional<DirectoryUser>> describe(String name, long nowMs, Deadline deadline) {
        return ask(
                queries -> {
                    Optional<DirectoryUser> user =
                            queries.find(name, settings.users().nameAttributes().subList(0, 1), nowMs);
                    return user.isPresent() ? Optional.of(queries.withGroups(user.get())) : user;
                },
                deadline);
    }

    /**
     * Whether this is the user's password. For no user it binds too, so that the time taken does not tell.
     *
     * @param throttle runs the bind once its turn has come, or refuses to
     */
    public CompletableFuture<Boolean> checkPassword(
            Optional<DirectoryUser> user, String password, Predicate<BooleanSupplier> throttle, Deadline deadline) {
        String dn = user.map(DirectoryUser::dn)
                .orElse("cn=no-such-user," + settings.users().baseDn());
        return ask(queries -> throttle.test(() -> run(same -> same.binds(dn, password)) && user.isPresent()), deadline);
    }

    private <T> CompletableFuture<T> ask(Query<T> query, Deadline deadline) {
        CompletableFuture<T> answer = new CompletableFuture<>();
        try {
            // One that has waited out its deadline in the queue is not begun.
            var unused = answer.completeAsync(() -> run(query), threads);
        } catch (RejectedExecutionException busy) {
            return failedFuture(new UnavailableException("too many requests are waiting for the directory"));
        }
        return answer.orTimeout(deadline.leftAt(System.nanoTime()).toNanos(), NANOSECONDS)
                .exceptionallyCompose(failure -> failedFuture(
                        failure instanceof TimeoutException
                                ? new UnavailableException("the directory has not answered in time")
                                : failure));
    }

    private <T> T run(Query<T> query) {
        try {
            T answer = query.run(queries());
            if (!lastProblem.getAndSet("").isEmpty()) {
                LOG.info("The directory at {} answers again.", settings.servers());
            }
            return answer;
        } catch (LDAPException e) {
            // Once for each kind, since every request meets it.
            if (!lastProblem
                    .getAndSet(e.getResultCode().getName())
                    .equals(e.getResultCode().getName())) {
                LOG.warn("Cannot use the directory at {}: {}.", settings.servers(), explain(e));
            }
            throw new UnavailableException("the directory cannot be used just now");
        }
    }

    private static String explain(LDAPException e) {
        if (e.getResultCode().equals(ResultCode.INVALID_CREDENTIALS)) {
            return "it refuses bindDn and bindPassword";
        }
        if (e.getResultCode().equals(ResultCode.NO_SUCH_OBJECT)) {
            return "it has no such baseDn or groupBaseDn, or bindDn may not read it";
        }
        // The SDK's own message for a time-out quotes the search, and so whatever was typed as the name.
        if (e.getResultCode().equals(ResultCode.TIMEOUT)) {
            return "it has not answered in time";
        }
        Throwable cause = e;
        while (cause.getCause() != null) {
            cause = cause.getCause();
        }
        return e.getResultCode().getName() + " (" + cause.getMessage() + ")";
    }

    private synchronized DirectoryQueries queries() throws LDAPException {
        if (connected == null) {
            connected = new DirectoryQueries(settings, Connections.poolFor(settings));
        }
        return connected;
    }

    private synchronized void disconnect() {
        if (connected != null) {
            connected.pool().close(false, 1);
        }
    }

    /** Lets what is under way finish. */
    @Override
    public void close() {
        threads.shutdown();
    }
}
