package dev.jeton.gateway.oauth.registration;

import dev.jeton.gateway.authentication.bearer.BearerAuthenticator;
import dev.jeton.gateway.crypto.Credential;
import dev.jeton.gateway.crypto.FastHash;
import dev.jeton.gateway.crypto.Randomness;
import dev.jeton.gateway.http.Request;
import dev.jeton.gateway.realm.Client;
import dev.jeton.gateway.realm.ClientPolicy;
import dev.jeton.gateway.realm.ClientRules;
import dev.jeton.gateway.realm.Principal;
import dev.jeton.gateway.realm.registry.ClientRegistry;
import dev.jeton.gateway.realm.registry.RegistryWriter;
import dev.jeton.gateway.realm.registry.StoredClient;
import dev.jeton.http.ErrorCode;
import dev.jeton.http.Refusal;
import dev.jeton.http.Response;
import dev.jeton.schemas.events.Cause;
import dev.jeton.schemas.internal.ClientOrigin;
import dev.jeton.schemas.internal.ClientRecord;
import dev.jeton.state.query.UnavailableException;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;

/** {@code register}: a client creates itself (RFC 7591), and then reads, replaces or deletes that registration (RFC 7592). */
public final class RegistrationEndpoint {
    public static final String ROUTE = "register";

    private static final RegistryWriter.Author THE_CLIENT = new RegistryWriter.Author(Cause.CLIENT_REQUEST, "");

    private final ClientRegistry registry;
    private final RegistryWriter writer;
    private final ClientRules rules;
    private final BearerAuthenticator bearers;
    private final SectorDocuments sectors;
    private final RegistrationLimits limits;

    public RegistrationEndpoint(
            ClientRegistry registry,
            RegistryWriter writer,
            ClientRules rules,
            BearerAuthenticator bearers,
            SectorDocuments sectors,
            Clock clock) {
        this.sectors = sectors;
        this.registry = registry;
        this.writer = writer;
        this.rules = rules;
        this.bearers = bearers;
        limits = new RegistrationLimits(registry, clock);
    }

    public CompletableFuture<Response> register(Request request) {
        ClientPolicy.Registration policy = policyOf(request);
        if (policy.open() && request.http().header("Authorization").isEmpty()) {
            Registered wanted = newClient(request, ClientMetadata.Door.OPEN_REGISTRATION);
            return limits.admitNew(
                    request, policy, () -> create(wanted, ClientOrigin.OPEN_REGISTRATION, THE_CLIENT, request));
        }
        // RFC 7591 3: the initial access token.
        return bearers.authenticateForJeton(
                        ClientPolicy.Registration.SCOPE,
                        request,
                        List.of(request.realm().name()))
                .thenCompose(token -> create(
                        newClient(request, ClientMetadata.Door.AUTHORIZED_REGISTRATION),
                        ClientOrigin.AUTHORIZED_REGISTRATION,
                        new RegistryWriter.Author(Cause.CLIENT_REQUEST, token.actor()),
                        request));
    }

    public CompletableFuture<Response> read(Request request) {
        return authenticate(request)
                .thenApply(record -> new Registered(
                                record.getClientId(), ClientMetadata.of(record), tokenOf(request), Optional.empty())
                        .toResponse(200, record, request.realm()));
    }

    public CompletableFuture<Response> replace(Request request) {
        return authenticate(request).thenCompose(record -> {
            boolean open = record.getOrigin() == ClientOrigin.OPEN_REGISTRATION;
            Registered wanted = replacement(
                    record,
                    open ? ClientMetadata.Door.OPEN_REGISTRATION : ClientMetadata.Door.AUTHORIZED_REGISTRATION,
                    request);
            if (open) {
                limits.admitWrite(request, policyOf(request));
            }
            return sectors.verify(wanted.metadata(), request.realm())
                    .thenCompose(listed -> change(record, wanted::applyTo, request))
                    .thenApply(changed -> wanted.toResponse(200, changed, request.realm()));
        });
    }

    public CompletableFuture<Response> delete(Request request) {
        return authenticate(request)
                .thenCompose(record -> change(record, current -> current.setDeleted(true), request))
                .thenApply(deleted -> Response.noContent());
    }

    private Registered newClient(Request request, ClientMetadata.Door door) {
        String id = UUID.randomUUID().toString();
        ClientMetadata metadata = checked(id, metadataIn(request), door, request);
        return new Registered(
                id,
                metadata,
                Randomness.secret(),
                metadata.needsSecret() ? Optional.of(Randomness.secret()) : Optional.empty());
    }

    private CompletableFuture<Response> create(
            Registered wanted, ClientOrigin origin, RegistryWriter.Author author, Request request) {
        return sectors.verify(wanted.metadata(), request.realm())
                .thenCompose(listed -> writer.change(
                        Principal.client(request.realm().name(), wanted.id()),
                        author,
                        none -> wanted.applyTo(ClientRecord.newBuilder().setOrigin(origin)),
                        request.deadline()))
                .thenApply(made -> wanted.toResponse(201, made, request.realm()));
    }

    // RFC 7592 2.2.
    private Registered replacement(ClientRecord record, ClientMetadata.Door door, Request request) {
        Map<String, Object> given = metadataIn(request);
        String id = record.getClientId();
        if (!id.equals(given.get("client_id"))) {
            throw MetadataFields.mistakeIn("client_id", "it must be the client's own.");
        }
        String hash = record.getSecrets().getHash();
        if (new MetadataFields(given)
                .text("client_secret")
                .filter(secret -> hash.isEmpty() || !Credential.parse(hash).matches(secret))
                .isPresent()) {
            throw MetadataFields.mistakeIn(
                    "client_secret", "it must be the current one. A client cannot choose its secret.");
        }
        ClientMetadata metadata = checked(id, given, door, request);
        if (metadata.isPublic() && !record.getSettings().getIsPublic()) {
            // Its refresh tokens would then work for whoever has one.
            throw MetadataFields.mistakeIn(
                    ClientMetadata.AUTH_METHOD, "a confidential client cannot become public. Register anew.");
        }
        return new Registered(
                id,
                metadata,
                tokenOf(request),
                metadata.needsSecret() && hash.isEmpty() ? Optional.of(Randomness.secret()) : Optional.empty());
    }

    private CompletableFuture<ClientRecord> change(
            ClientRecord seen, UnaryOperator<ClientRecord.Builder> edit, Request request) {
        RegistryWriter.Edit unlessChanged = current -> {
            ClientRecord record = owned(current, request);
            // What it is to become was checked against what it was.
            if (!record.getLastChange().equals(seen.getLastChange())) {
                throw new UnavailableException("another change to this client is under way");
            }
            return edit.apply(record.toBuilder());
        };
        return writer.change(
                Principal.client(seen.getRealm(), seen.getClientId()), THE_CLIENT, unlessChanged, request.deadline());
    }

    private ClientMetadata checked(String id, Map<String, Object> given, ClientMetadata.Door door, Request request) {
        ClientPolicy.Allowance allowance = policyOf(request).allowance();
        ClientMetadata metadata =
                ClientMetadata.read(given, door, request.realm()).within(allowance);
        List<Credential> anySecret = metadata.needsSecret() ? List.of(FastHash.of(id)) : List.of();
        metadata.toClient(id, anySecret, Client.Origin.REGISTRATION, allowance, request.realm(), rules);
        return metadata;
    }

    private CompletableFuture<ClientRecord> authenticate(Request request) {
        policyOf(request);
        tokenOf(request);
        return registry.find(request.realm().name(), request.http().query().required("client_id"), request.deadline())
                .thenApply(found -> owned(found.map(StoredClient::state), request));
    }

    // RFC 7592 2.1: an unknown client gets the same answer as a wrong token.
    private static ClientRecord owned(Optional<ClientRecord> found, Request request) {
        ClientRecord record = found.filter(
                        known -> !known.getSecrets().getRegistrationTokenHash().isEmpty()
                                && Credential.parse(known.getSecrets().getRegistrationTokenHash())
                                        .matches(tokenOf(request)))
                .orElseThrow(() -> BearerAuthenticator.invalid("registration_token", request));
        if (record.getStatus().getDisabled()) {
            throw ErrorCode.FORBIDDEN.because("client_disabled", "An administrator has disabled this client.");
        }
        return record;
    }

    private static String tokenOf(Request request) {
        return BearerAuthenticator.tokenInHeader(request);
    }

    private static Map<String, Object> metadataIn(Request request) {
        try {
            return request.http().json();
        } catch (Refusal unreadable) {
            throw unreadable.code() == ErrorCode.INVALID_REQUEST
                    ? ErrorCode.INVALID_CLIENT_METADATA.because(unreadable.reason(), unreadable.description())
                    : unreadable;
        }
    }

    private static ClientPolicy.Registration policyOf(Request request) {
        return Optional.ofNullable(request.realm().clientPolicy().registration())
                .orElseThrow(() -> ErrorCode.NOT_FOUND.because(
                        "registration_off", "This realm has no dynamic client registration."));
    }
}
