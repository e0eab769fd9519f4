package dev.jeton.gateway.oauth.grant;

import dev.jeton.gateway.authentication.bearer.DpopProof;
import dev.jeton.gateway.http.Request;
import dev.jeton.gateway.realm.Client;
import dev.jeton.gateway.realm.GrantType;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.http.Parameters;
import dev.jeton.schemas.events.Token;
import java.util.Map;
import java.util.Optional;

/** A request for tokens, with the DPoP proof and the workload's claims that came with it. */
public record GrantRequest(
        Request request,
        Client client,
        Parameters form,
        GrantType type,
        Optional<DpopProof> proof,
        Map<String, Object> workload) {
    public Realm realm() {
        return request.realm();
    }

    public Optional<String> dpopKey() {
        return proof.map(DpopProof::key);
    }

    /** Whether this token is a bearer token, or the request has a proof of the key that it is bound to. */
    public boolean holdsKeyOf(Token token) {
        return token.getDpopKey().isEmpty()
                || dpopKey().filter(token.getDpopKey()::equals).isPresent();
    }
}
