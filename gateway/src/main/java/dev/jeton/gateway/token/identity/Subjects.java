package dev.jeton.gateway.token.identity;

import com.google.protobuf.ByteString;
import dev.jeton.gateway.realm.Client;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.token.format.Claims;
import dev.jeton.gateway.token.format.References;
import dev.jeton.gateway.token.format.Subject;
import dev.jeton.schemas.events.Grant;
import dev.jeton.state.id.Base64Url;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** What a client knows a user as: by name, or by a pairwise identifier (OpenID Connect Core 8.1). Thread-safe. */
public record Subjects(References references) {
    private static final List<String> NAMING_CLAIMS = List.of("sub", "subname", "user_id", "username");

    /** The {@code sub} of its ID tokens. */
    public String of(Realm realm, Client client, Grant grant) {
        return pairwise("sub", grant.getUser(), realm, client).orElseGet(() -> Claims.subject(realm, grant));
    }

    /** The same where only the user's name is at hand. */
    public String ofUser(Realm realm, Client client, String user) {
        return of(
                realm,
                client,
                Grant.newBuilder().setUser(user).setClientId(client.id()).build());
    }

    /** The {@code sid} of a login, by which two clients could otherwise match their users. */
    public String sessionId(Realm realm, Client client, ByteString login) {
        String id = Base64Url.encode(login);
        return pairwise("sid", id, realm, client).orElse(id);
    }

    /** Replaces the user's name in the claims of one of the client's own tokens, if it must not learn that. */
    public void hideUser(Map<String, Object> claims, Realm realm, Client client, Grant grant) {
        if (client.oidc().sector().isPresent()) {
            claims.computeIfPresent("act", (name, act) -> act(Claims.actorsIn(act), realm, client));
        }
        if (Subject.of(grant).isUser()) {
            pairwise("sub", grant.getUser(), realm, client)
                    .ifPresent(alias -> NAMING_CLAIMS.forEach(name -> claims.replace(name, alias)));
        }
    }

    /** The claim {@code act}, in which an actor can be a user too. */
    Map<String, Object> act(List<String> actors, Realm realm, Client client) {
        return Claims.act(actors.stream()
                .map(actor ->
                        actor.startsWith("(age!") || realm.knownClient(actor).isPresent()
                                ? actor
                                : pairwise("act", actor, realm, client).orElse(actor))
                .toList());
    }

    private Optional<String> pairwise(String claim, String value, Realm realm, Client client) {
        return client.oidc()
                .sector()
                .map(sector -> Base64Url.encode(references.deriveKey("pairwise", claim, realm.name(), sector, value)));
    }
}
