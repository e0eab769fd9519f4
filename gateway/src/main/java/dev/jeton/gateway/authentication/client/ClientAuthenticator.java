package dev.jeton.gateway.authentication.client;

import static dev.jeton.gateway.http.ClientCredentials.failed;
import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.jeton.gateway.authentication.secret.Caller;
import dev.jeton.gateway.authentication.secret.CredentialChecker;
import dev.jeton.gateway.http.ClientCredentials;
import dev.jeton.gateway.http.Endpoint;
import dev.jeton.gateway.http.Request;
import dev.jeton.gateway.http.outbound.ForeignJwt;
import dev.jeton.gateway.realm.Client;
import dev.jeton.gateway.realm.KeyAuth;
import dev.jeton.gateway.realm.Principal;
import dev.jeton.gateway.realm.PublicKeys;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.http.Parameters;
import dev.jeton.http.Refusal;
import dev.jeton.http.Response;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;

/** Authenticates clients by HTTP Basic, by form, by {@code private_key_jwt}, by a TLS certificate, or by a workload's JWT. */
public final class ClientAuthenticator {
    private static final Set<String> ASSERTION_TYPES = Set.of(
            "urn:ietf:params:oauth:client-assertion-type:jwt-bearer",
            "urn:ietf:params:oauth:client-assertion-type:jwt-spiffe");

    private final CredentialChecker checker;
    private final Assertions assertions;
    private final WorkloadTokens workloads;
    private final ClientCertificates certificates;

    public ClientAuthenticator(
            CredentialChecker checker,
            Assertions assertions,
            WorkloadTokens workloads,
            ClientCertificates certificates) {
        this.certificates = certificates;
        this.checker = checker;
        this.assertions = assertions;
        this.workloads = workloads;
    }

    /** An endpoint that runs {@code next} for clients that pass. */
    public Endpoint guarding(Function<ClientRequest, CompletableFuture<Response>> next) {
        return request -> {
            Parameters form = request.http().form().withoutRepeats();
            return Refusal.mapping(
                            () -> authenticate(form, request),
                            refusal -> refusal.asFailedProof(Refusal.Party.CLIENT, () -> ClaimedId.of(form, request)))
                    .thenCompose(next);
        };
    }

    private CompletableFuture<ClientRequest> authenticate(Parameters form, Request request) {
        ClientCredentials presented = ClientCredentials.of(request.http(), form);
        return form.optional("client_assertion").isPresent()
                ? byAssertion(presented, form, request)
                : find(presented.ids(), request)
                        .thenCompose(client -> client.keyAuth().isByCertificate()
                                        && presented.secrets().isEmpty()
                                ? certificates.check(client, request)
                                : bySecret(client, presented, request))
                        .thenApply(client -> new ClientRequest(request, client, form, Map.of()));
    }

    /** The client that the first of these spellings of an id names. */
    private static CompletableFuture<Client> find(List<String> ids, Request request) {
        if (ids.isEmpty()) {
            throw failed("no_client");
        }
        Realm realm = request.realm();
        for (String id : ids) {
            Client listed = realm.fileClients().get(id);
            if (listed != null) {
                return completedFuture(listed);
            }
        }
        // The registry may have a namesake of a client that has left the file, and its tokens would be refused.
        if (request.settings().suspended().contains(Principal.client(realm.name(), ids.get(0)))) {
            throw failed("unknown_client");
        }
        return Refusal.mapping(
                        () -> realm.findClient(ids.get(0), request.deadline()), ClientAuthenticator::asClientFailure)
                .thenCompose(found -> {
                    if (found.isEmpty() && ids.size() == 1) {
                        throw failed("unknown_client");
                    }
                    return found.map(CompletableFuture::completedFuture)
                            .orElseGet(() -> find(ids.subList(1, ids.size()), request));
                });
    }

    // A metadata document that is no good makes its client unknown. One that cannot be fetched just now does not.
    private static Refusal asClientFailure(Refusal refusal) {
        return refusal.code().status() < 500 ? failed(refusal.reason()) : refusal;
    }

    private CompletableFuture<Client> bySecret(Client client, ClientCredentials presented, Request request) {
        Realm realm = request.realm();

        if (client.isPublic() && presented.secrets().isEmpty()) {
            return completedFuture(client);
        }
        if (client.secrets().isEmpty() || presented.secrets().isEmpty()) {
            throw failed(presented.secrets().isEmpty() ? "no_secret" : "unexpected_secret");
        }
        return checker.checkSecret(
                        Principal.client(realm.name(), client.id()),
                        client.secrets(),
                        presented.secrets(),
                        () -> Caller.at(request.caller()))
                .thenApply(right -> {
                    if (!right) {
                        throw failed("wrong_secret");
                    }
                    if (client.secrets().size() > 1
                            && !checker.wasRight(client.secrets().get(0), presented.secrets())) {
                        realm.runtimeClients().usedPreviousSecret(realm, client, request.nowMs());
                    }
                    return client;
                });
    }

    private CompletableFuture<ClientRequest> byAssertion(
            ClientCredentials presented, Parameters form, Request request) {
        if (!presented.secrets().isEmpty()) {
            throw ClientCredentials.twoMethods();
        }
        ForeignJwt assertion = ForeignJwt.parse(form.required("client_assertion"))
                .filter(jwt -> ASSERTION_TYPES.contains(form.orEmpty("client_assertion_type")))
                .orElseThrow(() -> failed("assertion_malformed"));
        String id = assertion.text("sub");
        if (assertion.text("iss").equals(id)
                && (presented.ids().isEmpty() || presented.ids().contains(id))) {
            return find(List.of(id), request)
                    .thenCompose(client -> byOwnKey(assertion, client, request))
                    .thenApply(client -> new ClientRequest(request, client, form, Map.of()));
        }
        List<String> ids = presented.ids().isEmpty()
                ? List.of(WorkloadTokens.clientFor(assertion, request.realm())
                        .orElseThrow(() -> failed(
                                WorkloadTokens.isOfKnownIssuer(assertion, request.realm())
                                        ? "workload_without_client"
                                        : "assertion_of_another_client")))
                : presented.ids();
        return find(ids, request).thenCompose(client -> {
            if (client.workloads().isEmpty()) {
                throw failed("assertion_of_another_client");
            }
            return workloads
                    .check(assertion, client, request)
                    .thenApply(claims -> new ClientRequest(request, client, form, claims));
        });
    }

    // RFC 7523 2.2.
    private CompletableFuture<Client> byOwnKey(ForeignJwt assertion, Client client, Request request) {
        PublicKeys keys = client.keys();
        if (keys == null || !(client.keyAuth() instanceof KeyAuth.Assertion)) {
            throw failed("unexpected_assertion");
        }
        if (!assertion.isSignedWithOneOf(client.protection().profile().algorithms())) {
            throw failed("profile_algorithm");
        }
        // FAPI 2.0 5.3.2.1: another server can call any endpoint its own, but not the issuer.
        if (client.protection().isFapi2()
                && !assertion.hasSoleAudience(request.realm().issuer())) {
            throw failed("profile_audience");
        }
        return assertions
                .spend(assertion, keys, request, ClientCredentials::failed)
                .thenApply(spent -> client);
    }
}
