package dev.jeton.gateway.admin;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.jeton.gateway.authentication.bearer.BearerAuthenticator;
import dev.jeton.gateway.http.Endpoint;
import dev.jeton.gateway.http.Request;
import dev.jeton.gateway.realm.ConsoleClient;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.token.TokenResolver;
import dev.jeton.gateway.token.format.PresentedToken;
import dev.jeton.gateway.token.format.Subject;
import dev.jeton.gateway.token.identity.Users;
import dev.jeton.http.ErrorCode;
import dev.jeton.http.Refusal;
import dev.jeton.http.Response;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/**
 * Admits a request by its access token: one with the scope {@code jeton-admin}, of the realm concerned or of {@code
 * root}.
 */
public final class Administrators {
    /** Who is asking. The {@code name} is what the events record. */
    public record Administrator(Realm home, String name) {
        public boolean administersAll() {
            return home.name().equals(Realm.ROOT);
        }

        boolean administers(String realm) {
            return administersAll() || home.name().equals(realm);
        }
    }

    /** An endpoint that only an administrator reaches. */
    public interface Guarded {
        CompletableFuture<Response> handle(Administrator caller, Request request);
    }

    /** One whose answer is always a 200 with JSON. */
    public interface JsonAnswering {
        CompletableFuture<Map<String, Object>> handle(Administrator caller, Request request);
    }

    private final BearerAuthenticator bearers;
    private final TokenResolver resolver;
    private final Users users;

    public Administrators(BearerAuthenticator bearers, TokenResolver resolver, Users users) {
        this.resolver = resolver;
        this.users = users;
        this.bearers = bearers;
    }

    public static Guarded json(JsonAnswering endpoint) {
        return (caller, request) -> endpoint.handle(caller, request).thenApply(Response::json);
    }

    public Endpoint guarding(Guarded endpoint) {
        return request -> bearers.authenticateForJeton(
                        ConsoleClient.ADMIN_SCOPE,
                        request,
                        List.of(request.realm().name(), Realm.ROOT))
                .thenCompose(token -> admit(token, request))
                .thenCompose(caller -> endpoint.handle(caller, request));
    }

    // A user must be listed as an administrator too, since any user can ask a client for its scopes.
    private CompletableFuture<Administrator> admit(PresentedToken token, Request request) {
        Realm home =
                requireNonNull(request.settings().realms().get(token.grant().getRealm()));
        Administrator caller = new Administrator(home, token.actor());
        if (!(Subject.of(token.grant()) instanceof Subject.OfUser user)) {
            return completedFuture(caller);
        }
        if (!home.administrators().contains(user.name())) {
            throw notListed();
        }
        if (home.signIn().directory() == null) {
            return completedFuture(caller);
        }
        // The name may have passed between the directory and the file since, or the account may be disabled.
        Request atHome = new Request(
                request.http(), request.path(), request.settings(), home, request.nowMs(), request.deadline());
        return resolver.wholeGrantOf(token, atHome)
                .thenCompose(grant -> users.of(grant, atHome))
                .thenApply(found -> found.map(same -> caller).orElseThrow(Administrators::notListed));
    }

    private static Refusal notListed() {
        return ErrorCode.FORBIDDEN.because(
                "not_an_administrator", "This user is not among the realm's administrators.");
    }
}
