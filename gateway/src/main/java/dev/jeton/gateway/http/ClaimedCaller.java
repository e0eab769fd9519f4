package dev.jeton.gateway.http;

import dev.jeton.gateway.realm.Client;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.realm.Settings;
import dev.jeton.http.RawRequest;
import dev.jeton.http.Refusal;
import java.util.Optional;
import java.util.function.Supplier;

/** The realm and client that a request names, as far as it can be read at all. Nothing here has been authenticated. */
record ClaimedCaller(Optional<Realm> realm, Optional<Client> client) {
    static ClaimedCaller by(RawRequest request, Settings settings) {
        Optional<Realm> realm = ifReadable(() -> Location.of(request, settings))
                .map(found -> settings.realms().get(found.realm()));
        return new ClaimedCaller(
                realm,
                realm.flatMap(known -> ifReadable(() -> ClientCredentials.of(request, request.parameters())
                        .clientsIn(known)
                        .findFirst())));
    }

    private static <T> Optional<T> ifReadable(Supplier<Optional<T>> reading) {
        try {
            return reading.get();
        } catch (Refusal unreadable) {
            return Optional.empty();
        }
    }
}
