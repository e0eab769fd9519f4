package dev.jeton.gateway.admin;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.jeton.gateway.authentication.bearer.BearerAuthenticator;
import dev.jeton.gateway.http.Endpoint;
import dev.jeton.gateway.http.Request;
import dev.jeton.gateway.realm.Client;
import dev.jeton.gateway.realm.ConsoleClient;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.token.format.Access;
import dev.jeton.gateway.token.format.PresentedToken;
import dev.jeton.gateway.token.format.Subject;
import dev.jeton.http.ErrorCode;
import dev.jeton.http.Parameters;
import dev.jeton.http.Response;
import dev.jeton.schemas.events.Grant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/**
 * Admits a request by its access token: one with the scope {@code jeton-admin}, of the realm concerned or of {@code
 * root}.
 */
public final class Administrators {
    private static final String SCOPE = ConsoleClient.ADMIN_SCOPE;

    /** Who is asking. The {@code name} is what the events record. */
    public record Administrator(Realm home, String name) {
        boolean administers(String realm) {
            return home.name().equals(Realm.ROOT) || home.name().equals(realm);
        }
    }

    /** An endpoint that only an administrator reaches. */
    public interface Guarded {
        CompletableFuture<Map<String, Object>> handle(Administrator caller, Request request);
    }

    private final BearerAuthenticator bearers;

    public Administrators(BearerAuthenticator bearers) {
        this.bearers = bearers;
    }

    public Endpoint guarding(Guarded endpoint) {
        // From the header alone: a URL ends up in logs.
        return request -> bearers.authenticate(
                        BearerAuthenticator.tokenOf(request, Parameters.parse("", UTF_8)),
                        request,
                        List.of(request.realm().name(), Realm.ROOT))
                .thenCompose(token -> endpoint.handle(admit(token, request), request))
                .thenApply(Response::json);
    }

    // Checks the token against the configuration as it is now, so that taking the right away does not wait for tokens
    // to expire.
    private static Administrator admit(PresentedToken token, Request request) {
        BearerAuthenticator.requireScope(token, SCOPE);
        Grant grant = token.grant();
        Realm home = request.settings().realms().get(grant.getRealm());
        Client client = home == null ? null : home.clients().get(grant.getClientId());
        if (home == null || client == null || !client.scopes().contains(SCOPE)) {
            throw ErrorCode.FORBIDDEN.because(
                    "scope_withdrawn", "The token's client no longer has the scope " + SCOPE + ".");
        }
        String publicUrl = request.settings().publicUrl().toString();
        List<String> ownNames = List.of(client.id(), home.issuer(), home.baseUrl(), publicUrl, publicUrl + "/admin/v1");
        if (Access.of(token.token()).audience().excludes(ownNames)) {
            // Refuses a token that is meant for other APIs, which could otherwise administer the realm with it.
            throw BearerAuthenticator.invalid("other_audience", request);
        }
        // A user must be listed as an administrator too, since any user can ask a client for its scopes.
        if (Subject.of(grant) instanceof Subject.OfUser user
                && !home.administrators().contains(user.name())) {
            throw ErrorCode.FORBIDDEN.because(
                    "not_an_administrator", "This user is not among the realm's administrators.");
        }
        return new Administrator(
                home,
                home.name() + "/" + (Subject.of(grant).isUser() ? "user/" : "client/")
                        + Subject.of(grant).name());
    }
}
