package dev.jeton.gateway.oauth.oidc;

import com.nimbusds.jose.JOSEObjectType;
import com.nimbusds.jose.Payload;
import dev.jeton.gateway.http.Request;
import dev.jeton.gateway.http.outbound.Fetcher;
import dev.jeton.gateway.keys.KeySet;
import dev.jeton.gateway.keys.KeySpec;
import dev.jeton.gateway.realm.Client;
import dev.jeton.gateway.token.identity.Recipient;
import dev.jeton.http.Json;
import dev.jeton.http.Response;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/** Gives a user's claims the form that the client has registered: JSON, signed, encrypted, or both (OpenID Connect Core 5.3.2). */
public record UserInfoFormat(Supplier<KeySet> keys, Fetcher fetcher) {
    private static final String JWT = "application/jwt";

    CompletableFuture<Response> answer(Map<String, Object> claims, Client client, Request request) {
        return Recipient.of(client.oidc().userinfoEncryption(), client, fetcher).thenApply(recipient -> {
            if (!client.oidc().signUserinfo()) {
                return recipient
                        .map(to -> Response.text(200, JWT, to.encryptJson(claims)))
                        .orElseGet(() -> Response.json(claims));
            }
            claims.put("iss", request.realm().issuer());
            claims.put("aud", client.id());
            String signed = keys.get()
                    .inUse(KeySpec.identity(request.realm(), client), request.nowMs())
                    .sign(JOSEObjectType.JWT, new Payload(Json.write(claims)));
            return Response.text(
                    200, JWT, recipient.map(to -> to.encryptJwt(signed)).orElse(signed));
        });
    }
}
