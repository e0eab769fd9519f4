package dev.jeton.gateway.authentication.client;

import dev.jeton.gateway.crypto.FastHash;
import dev.jeton.gateway.crypto.Randomness;
import dev.jeton.gateway.http.ClientCredentials;
import dev.jeton.gateway.http.Request;
import dev.jeton.gateway.http.outbound.ForeignJwt;
import dev.jeton.gateway.realm.Client;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.realm.Settings;
import dev.jeton.http.Parameters;
import dev.jeton.http.Refusal;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The id that a client which failed to authenticate is logged under. A secret that was sent in its place never is. */
final class ClaimedId {
    private static final int MAX_WORDS = 4;

    private ClaimedId() {}

    static Optional<String> of(Parameters form, Request request) {
        try {
            ClientCredentials presented = ClientCredentials.of(request.http(), form);
            return presented
                    .clientsIn(request.realm())
                    .map(Client::id)
                    .findFirst()
                    .or(() -> presented.ids().stream()
                            .findFirst()
                            .filter(id -> !mayBeSecret(presented, request.settings())))
                    .or(() -> form.optional("client_assertion")
                            .flatMap(ForeignJwt::parse)
                            .map(assertion -> assertion.text("sub")));
        } catch (Refusal unreadable) {
            return Optional.empty();
        }
    }

    // In every realm, since the request may have gone to the wrong one as well.
    private static boolean mayBeSecret(ClientCredentials presented, Settings settings) {
        if (presented.secrets().isEmpty()
                ? !presented.ids().stream().allMatch(FastHash::isShort)
                : !Collections.disjoint(presented.ids(), presented.secrets())) {
            return true;
        }
        List<FastHash> parts = presented.ids().stream()
                .flatMap(id -> Stream.concat(Stream.of(id), Arrays.stream(id.split("[ :]", MAX_WORDS))))
                .distinct()
                .map(FastHash::of)
                .toList();
        Collection<Realm> realms = settings.realms().values();
        // The registry's secrets are too many to try, but those that Jeton has made have one form.
        return presented.ids().stream().anyMatch(Randomness::holdsSecret)
                || realms.stream()
                        .anyMatch(realm -> presented.secrets().stream()
                                .anyMatch(secret -> realm.knownClient(secret).isPresent()))
                || realms.stream()
                        .flatMap(realm -> realm.fileClients().values().stream())
                        .flatMap(client -> client.secrets().stream())
                        .anyMatch(secret -> secret instanceof FastHash known
                                && parts.stream().anyMatch(known::isSameAs));
    }
}
