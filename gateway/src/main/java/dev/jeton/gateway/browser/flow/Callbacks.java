package dev.jeton.gateway.browser.flow;

import dev.jeton.gateway.http.Request;
import dev.jeton.gateway.keys.KeySet;
import dev.jeton.gateway.keys.KeySpec;
import dev.jeton.gateway.keys.RealmKey;
import dev.jeton.gateway.realm.Client;
import dev.jeton.schemas.internal.AuthorizationRequest;
import java.util.Optional;
import java.util.function.Supplier;

/** Makes the {@link Callback} of an authorization request. Thread-safe. */
public record Callbacks(Supplier<KeySet> keys) {
    public Callback of(AuthorizationRequest asked, Client client, Request request) {
        // Found now, since an error's answer is made where nothing may fail.
        Optional<RealmKey> key = asked.getSignedResponse()
                ? Optional.of(keys.get().inUse(KeySpec.identity(request.realm(), client), request.nowMs()))
                : Optional.empty();
        return new Callback(asked, client, request, key);
    }

    /** Empty if the client or the redirect URI has left the configuration since the request was checked. */
    public Optional<Callback> ifStillRegistered(AuthorizationRequest asked, Request request) {
        return request.realm()
                .knownClient(asked.getClientId())
                .filter(client -> client.browser()
                        .redirectUris()
                        .resolve(asked.getRedirectUri())
                        .isPresent())
                .map(client -> of(asked, client, request));
    }
}
