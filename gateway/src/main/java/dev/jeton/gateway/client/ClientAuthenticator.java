package dev.jeton.gateway.client;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.jeton.gateway.credential.Credential;
import dev.jeton.gateway.credential.CredentialChecker;
import dev.jeton.gateway.http.Endpoint;
import dev.jeton.gateway.http.ErrorCode;
import dev.jeton.gateway.http.Parameters;
import dev.jeton.gateway.http.Refusal;
import dev.jeton.gateway.http.Request;
import dev.jeton.gateway.http.Response;
import dev.jeton.gateway.realm.Client;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;

/** Authenticates clients by HTTP Basic or by form. */
public final class ClientAuthenticator {
    private final CredentialChecker checker;

    public ClientAuthenticator(CredentialChecker checker) {
        this.checker = checker;
    }

    /** An endpoint that runs {@code next} for clients that pass. */
    public Endpoint guarding(Function<ClientRequest, CompletableFuture<Response>> next) {
        return request -> authenticate(request).thenCompose(next);
    }

    private CompletableFuture<ClientRequest> authenticate(Request request) {
        Parameters form = request.http().form().withoutRepeats();
        ClientCredentials presented = ClientCredentials.of(request.http(), form);
        Client client = presented.ids().stream()
                .map(request.realm().clients()::get)
                .filter(Objects::nonNull)
                .findFirst()
                .orElseThrow(() -> failed(presented.ids().isEmpty() ? "no_client" : "unknown_client"));
        ClientRequest authenticated = new ClientRequest(request, client, form);
        Credential secret = client.secret();
        if (secret == null && presented.secrets().isEmpty()) {
            return completedFuture(authenticated);
        }
        if (secret == null || presented.secrets().isEmpty()) {
            throw failed(secret == null ? "unexpected_secret" : "no_secret");
        }
        return checker.checkSecret(request.realm().name() + "/" + client.id(), secret, presented.secrets())
                .thenApply(right -> {
                    if (!right) {
                        throw failed("wrong_secret");
                    }
                    return authenticated;
                });
    }

    /** Says the same whatever the reason, so that it does not tell which clients exist. */
    public static Refusal failed(String reason) {
        return ErrorCode.INVALID_CLIENT
                .because(reason, "Client authentication failed.")
                .withHeader("WWW-Authenticate", "Basic realm=\"jeton\", charset=\"UTF-8\"");
    }
}
