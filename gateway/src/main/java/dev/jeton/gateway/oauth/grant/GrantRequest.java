package dev.jeton.gateway.oauth.grant;

import dev.jeton.gateway.authentication.bearer.DpopProof;
import dev.jeton.gateway.http.Request;
import dev.jeton.gateway.realm.Client;
import dev.jeton.gateway.realm.GrantType;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.token.format.Issuance;
import dev.jeton.http.Parameters;
import dev.jeton.schemas.events.Grant;
import dev.jeton.schemas.events.Token;
import java.util.Optional;

/** A request for tokens, with the DPoP proof that came with it. */
public record GrantRequest(Request request, Client client, Parameters form, GrantType type, Optional<DpopProof> proof) {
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

    public Issuance issuanceOf(Grant grant) {
        return issuanceOf(grant, Issuance.Terms.boundTo(dpopKey()));
    }

    public Issuance issuanceOf(Grant grant, Issuance.Terms terms) {
        return new Issuance(realm(), client, grant, type, request.nowMs(), terms);
    }
}
