package dev.jeton.gateway.admin.clients;

import dev.jeton.gateway.config.ClientJson;
import dev.jeton.gateway.crypto.FastHash;
import dev.jeton.gateway.crypto.Randomness;
import dev.jeton.gateway.oauth.introspection.IntrospectionEndpoint;
import dev.jeton.gateway.realm.Principal;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.realm.registry.RegistryWriter;
import dev.jeton.http.ErrorCode;
import dev.jeton.schemas.events.Cause;
import dev.jeton.schemas.internal.ClientRecord;
import dev.jeton.schemas.internal.ClientSecrets;
import dev.jeton.schemas.internal.PreviousSecret;
import dev.jeton.state.query.Deadline;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * An administrator's changes to the registry's clients of one realm. Each completes once it holds at every gateway of the
 * region.
 *
 * @param actor what the events record
 * @param administersAll whether that administrator may hand out a power over other realms
 */
public record ClientEditor(
        RegistryWriter writer, ManagedRealm realm, String actor, boolean administersAll, Clock clock) {
    public static final Duration USUAL_OVERLAP = Duration.ofDays(1);

    /** Enough that a rotation which is repeated after a 503 does not drop the secret that is in use. */
    private static final int MAX_PREVIOUS_SECRETS = 3;

    /**
     * The client to change.
     *
     * @param revisions what {@code If-Match} accepts of its {@link ClientView#revision}
     */
    public record Target(String id, Predicate<String> revisions) {
        public static Target of(String id) {
            return new Target(id, any -> true);
        }
    }

    /** Refuses what {@link #create} would, except for an id that is taken. */
    public static void check(ClientSpec spec, ManagedRealm realm, long nowMs) {
        ClientRecord blank = ClientRecord.newBuilder().setClientId(idIn(spec)).build();
        new ClientDraft(spec, spec.givenSecret().map(any -> FastHash.of("")), "")
                .applyTo(blank, false, realm.orDefault(), nowMs);
    }

    public CompletableFuture<ClientView> create(ClientSpec spec, Deadline deadline) {
        String id = idIn(spec);
        if (realm.lists(id) || realm.isLeaving(id)) {
            throw ErrorCode.CONFLICT.because(
                    "client_exists",
                    realm.lists(id)
                            ? "The configuration has a client with that id."
                            : "That id has just left the configuration, and is taken until its tokens have been revoked.");
        }
        return save(
                id,
                spec,
                false,
                current -> {
                    if (current.isPresent()) {
                        throw ErrorCode.CONFLICT.because("client_exists", "The realm has a client with that id.");
                    }
                    return ClientRecord.newBuilder().setClientId(id).build();
                },
                deadline);
    }

    /** Replaces a client's settings, or with {@code patch}, only those that {@code spec} has. */
    public CompletableFuture<ClientView> update(Target target, ClientSpec spec, boolean patch, Deadline deadline) {
        requireUnlisted(target);
        if (spec.id().filter(id -> !id.equals(target.id())).isPresent()) {
            throw ClientSpec.mistakeIn("clientId", "a client cannot be renamed.");
        }
        return save(target.id(), spec, patch, current -> existing(current, target), deadline);
    }

    /** Its tokens are revoked. */
    public CompletableFuture<?> delete(Target target, Deadline deadline) {
        requireUnlisted(target);
        return change(
                target.id(), current -> existing(current, target).toBuilder().setDeleted(true), deadline);
    }

    /** Makes a new secret. No earlier one works for longer than {@code overlap} from now. */
    public CompletableFuture<ClientView> rotateSecret(Target target, Duration overlap, Deadline deadline) {
        requireUnlisted(target);
        String secret = Randomness.secret();
        return change(target.id(), current -> withSecret(existing(current, target), secret, overlap), deadline)
                .thenApply(record -> viewOf(record).withSecret(secret));
    }

    private ClientRecord.Builder withSecret(ClientRecord before, String secret, Duration overlap) {
        ClientSecrets old = before.getSecrets();
        if (old.getHash().isEmpty()) {
            throw ErrorCode.CONFLICT.because("no_secret_to_rotate", "This client has no secret.");
        }

        long nowMs = clock.millis();
        long untilMs = nowMs + overlap.toMillis();
        Stream<PreviousSecret> previous = Stream.concat(
                Stream.of(PreviousSecret.newBuilder()
                        .setHash(old.getHash())
                        .setValidUntilMs(untilMs)
                        .build()),
                old.getPreviousList().stream()
                        .map(earlier -> earlier.toBuilder()
                                .setValidUntilMs(Math.min(earlier.getValidUntilMs(), untilMs))
                                .build()));
        return before.toBuilder()
                .setSecrets(old.toBuilder()
                        .setHash(FastHash.of(secret).encoded())
                        .clearPrevious()
                        .addAllPrevious(previous.filter(kept -> kept.getValidUntilMs() > nowMs)
                                .limit(MAX_PREVIOUS_SECRETS)
                                .toList())
                        .clearPreviousUsedAtMs());
    }

    private CompletableFuture<ClientView> save(
            String id,
            ClientSpec spec,
            boolean patch,
            Function<Optional<ClientRecord>, ClientRecord> starting,
            Deadline deadline) {
        Realm checkedAgainst = realm.orDefault();
        return spec.hashSecret().thenCompose(given -> {
            ClientDraft draft = new ClientDraft(spec, given, Randomness.secret());
            RegistryWriter.Edit edit = current -> {
                ClientRecord before = starting.apply(current);
                ClientRecord.Builder after = draft.applyTo(before, patch, checkedAgainst, clock.millis());
                requireWithinPower(after.build());
                return after;
            };
            return change(id, edit, deadline)
                    .thenApply(record -> draft.gaveSecretTo(record)
                            ? viewOf(record).withSecret(draft.spareSecret())
                            : viewOf(record));
        });
    }

    // Or one realm's administrator could read every other realm's tokens.
    private void requireWithinPower(ClientRecord record) {
        if (!administersAll
                && RegistryClients.settingsOf(record).get("scopes") instanceof List<?> scopes
                && scopes.contains(IntrospectionEndpoint.ANY_REALM)) {
            throw ErrorCode.FORBIDDEN.because(
                    "power_over_other_realms",
                    "Only an administrator of root can manage a client with the scope "
                            + IntrospectionEndpoint.ANY_REALM + ".");
        }
    }

    private CompletableFuture<ClientRecord> change(String id, RegistryWriter.Edit edit, Deadline deadline) {
        return writer.change(
                Principal.client(realm.name(), id),
                new RegistryWriter.Author(Cause.ADMINISTRATOR, actor),
                edit,
                deadline);
    }

    private ClientView viewOf(ClientRecord record) {
        return ClientView.of(record, realm.configured(), clock.millis());
    }

    private void requireUnlisted(Target target) {
        if (realm.lists(target.id())) {
            throw ErrorCode.CONFLICT.because(
                    "client_of_the_file", "This client is in the configuration. Change it there.");
        }
    }

    private ClientRecord existing(Optional<ClientRecord> current, Target target) {
        ClientRecord record = current.orElseThrow(ClientListing::noSuchClient);
        requireWithinPower(record);
        if (!target.revisions().test(ClientView.revisionOf(record))) {
            throw ErrorCode.PRECONDITION_FAILED.because(
                    "client_changed", "The client has changed since you read it. Read it again.");
        }
        return record;
    }

    private static String idIn(ClientSpec spec) {
        String id = spec.id().orElseThrow(() -> ClientSpec.mistakeIn("clientId", "it is missing."));
        ClientJson.checkId(id);
        // Neither could be named in a URL, or be told from another in a list.
        if (id.equals(".") || id.equals("..") || !id.equals(id.strip())) {
            throw ClientSpec.mistakeIn("clientId", "it cannot be a dot or two, or start or end with a space.");
        }
        return id;
    }
}
