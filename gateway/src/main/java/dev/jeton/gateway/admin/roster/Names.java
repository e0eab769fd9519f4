package dev.jeton.gateway.admin.roster;

import com.google.protobuf.ByteString;
import dev.jeton.gateway.crypto.Credential;
import dev.jeton.gateway.crypto.FastHash;
import dev.jeton.gateway.realm.Client;
import dev.jeton.gateway.realm.Principal;
import dev.jeton.gateway.realm.PublicKeys;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.realm.Workload;
import dev.jeton.gateway.token.format.References;
import dev.jeton.schemas.internal.Roster;
import java.nio.ByteBuffer;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The clients and users that a configuration has for one realm.
 *
 * @param credentials for each, the digests of the credentials that it accepts, the current one first
 */
record Names(
        String realm, Map<Principal, List<ByteString>> credentials, long graceMs, boolean revokesOnPasswordChange) {
    static final int DIGEST_BYTES = 6;

    /**
     * Lists a realm's names. The digests of their credentials are keyed, so that they give no way to guess a password.
     */
    static Names of(Realm realm, References keyed) {
        Map<Principal, List<ByteString>> credentials = new LinkedHashMap<>();
        BiConsumer<Principal, Stream<String>> add = (who, texts) -> credentials.put(
                who,
                texts.map(text -> keyed.idOfName("credential", who.toString(), text)
                                .bytes()
                                .substring(0, DIGEST_BYTES))
                        .toList());
        new TreeMap<>(realm.fileClients())
                .forEach((id, client) -> add.accept(Principal.client(realm.name(), id), credentialsOf(client)));
        new TreeMap<>(realm.users())
                .forEach((name, user) -> add.accept(
                        Principal.user(realm.name(), name),
                        Stream.of(user.password().encoded())));
        return new Names(
                realm.name(),
                credentials,
                realm.removalGracePeriod().toMillis(),
                realm.revocation().followsPasswordChange());
    }

    /** The names of a realm that has been removed: none, with the grace period that it last had. */
    static Names noneFor(Roster roster) {
        return new Names(roster.getRealm(), Map.of(), roster.getGraceMs(), false);
    }

    List<String> ofKind(Principal.Kind kind) {
        return credentials.keySet().stream()
                .filter(who -> who.kind() == kind)
                .map(Principal::name)
                .toList();
    }

    /** Tells one set of names from another. */
    long digest() {
        return digestOf(credentials.keySet());
    }

    static long digestOf(Collection<Principal> names) {
        String text = names.stream()
                .map(who -> who.kind() + " " + who.name())
                .sorted()
                .collect(Collectors.joining("\n"));
        return ByteBuffer.wrap(FastHash.sha256(text)).getLong();
    }

    private static Stream<String> credentialsOf(Client client) {
        if (!client.secrets().isEmpty()) {
            return client.secrets().stream().map(Credential::encoded);
        }
        if (client.keys() instanceof PublicKeys.Inline inline) {
            return Stream.of(inline.keys().toString());
        }
        if (client.keys() == null && !client.workloads().isEmpty()) {
            return client.workloads().stream().map(Workload::describe);
        }
        return Stream.of(client.keys() instanceof PublicKeys.At at ? at.url().toString() : "public");
    }
}
