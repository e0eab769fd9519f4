package dev.jeton.gateway.realm;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.jeton.state.query.Deadline;
import java.time.Duration;
import java.util.Collections;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An issuer, with its own keys, clients and users.
 *
 * @param baseUrl where its routes are, without a trailing slash
 * @param maxReplicationLag past this, another region's tokens get 503; null to stay available
 * @param removalGracePeriod how long a removed client or user is only suspended
 * @param administrators the users whose tokens the admin API accepts
 * @param fileClients those of the configuration. {@link #findClient} knows the others too
 */
public record Realm(
        String name,
        String issuer,
        String baseUrl,
        JwtStyle jwt,
        SignIn signIn,
        KeyPolicy keys,
        @Nullable Duration maxReplicationLag,
        Duration removalGracePeriod,
        RevocationPolicy revocation,
        Set<String> administrators,
        Map<String, Client> fileClients,
        Map<String, User> users,
        ClientPolicy clientPolicy,
        RuntimeClients runtimeClients) {
    public static final String ROOT = "root";

    /** The token endpoint, whose URL also names the realm in an assertion. */
    public static final String TOKEN_ROUTE = "access_token";

    public static String basePath(String name) {
        return "/oauth2/realms/root/realms/" + name;
    }

    /** The {@code realm} claim. */
    public String path() {
        return name.equals(ROOT) ? "/" : "/" + name;
    }

    /** The client with this id, if it may be served. The configuration's comes first. */
    public CompletableFuture<Optional<Client>> findClient(String id, Deadline deadline) {
        Client listed = fileClients.get(id);
        return listed == null ? runtimeClients.find(this, id, deadline) : completedFuture(Optional.of(listed));
    }

    /** The same from memory alone: for a request that has found its client already, or grants nothing by it. */
    public Optional<Client> knownClient(String id) {
        Client listed = fileClients.get(id);
        return listed == null ? runtimeClients.known(this, id) : Optional.of(listed);
    }

    /** Whether any client has this in {@code allowedOrigins}. */
    public boolean listsOrigin(String origin) {
        return fileClients.values().stream()
                        .anyMatch(client -> client.browser().allowedOrigins().contains(origin))
                || runtimeClients.listsOrigin(this, origin);
    }

    /** The ids of the clients that have a {@code backchannelLogoutUri}. */
    public Stream<String> backchannelLogoutClients() {
        return Stream.concat(
                fileClients.values().stream()
                        .filter(client ->
                                client.browser().backchannelLogoutUri().isPresent())
                        .map(Client::id),
                runtimeClients.backchannelLogoutClients(this).stream());
    }

    /** The profile that all of its clients have. */
    public SecurityProfile profile() {
        return clientPolicy.defaults().protection().profile();
    }

    /** Those that one or more of its clients have, or may be given at any moment. */
    public Set<SecurityProfile> profilesInUse() {
        boolean anyFapi2 = runtimeClients.anyIsFapi2(this)
                || fileClients.values().stream()
                        .anyMatch(client -> client.protection().isFapi2());
        return EnumSet.of(profile(), anyFapi2 ? SecurityProfile.FAPI2 : profile());
    }

    /** Whether the realm has this user, or a source of users that could. It asks nobody. */
    public boolean mayHave(String user) {
        return users.containsKey(user)
                || signIn.upstreamOf(user).isPresent()
                || (signIn.directory() != null && !user.isEmpty());
    }

    /** Whether anyone signs in with a password here. */
    public boolean takesPasswords() {
        return !users.isEmpty() || signIn.directory() != null;
    }

    /**
     * The user whose name someone has typed. Where two names differ only in their spelling, each must be typed exactly.
     */
    public Optional<User> userTypedAs(String typed) {
        String folded = TypedText.foldName(typed);
        // Before the exact name is tried, so that the time taken does not tell whether there is such a user.
        List<User> alike = users.values().stream()
                .filter(user -> user.foldedName().equals(folded))
                .toList();
        return Optional.ofNullable(users.get(typed))
                .or(() -> Optional.ofNullable(users.get(typed.strip())))
                .or(() -> alike.size() == 1 ? Optional.of(alike.get(0)) : Optional.empty());
    }

    public Realm retaining(Predicate<String> client, Predicate<String> user) {
        return with(retained(fileClients, client), retained(users, user), runtimeClients);
    }

    public Realm withNames(Map<String, Client> listed, Map<String, User> people) {
        return with(listed, people, runtimeClients);
    }

    public Realm with(RuntimeClients others) {
        return with(fileClients, users, others);
    }

    private Realm with(Map<String, Client> listed, Map<String, User> people, RuntimeClients others) {
        return new Realm(
                name,
                issuer,
                baseUrl,
                jwt,
                signIn,
                keys,
                maxReplicationLag,
                removalGracePeriod,
                revocation,
                administrators,
                listed,
                people,
                clientPolicy,
                others);
    }

    private static <T> Map<String, T> retained(Map<String, T> all, Predicate<String> names) {
        Map<String, T> kept = new LinkedHashMap<>(all);
        kept.keySet().removeIf(names.negate());
        return Collections.unmodifiableMap(kept);
    }

    public String url(String route) {
        return baseUrl + "/" + route;
    }
}
