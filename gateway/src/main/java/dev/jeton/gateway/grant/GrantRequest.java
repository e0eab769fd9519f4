package dev.jeton.gateway.grant;

import dev.jeton.gateway.dpop.Proof;
import dev.jeton.gateway.http.Parameters;
import dev.jeton.gateway.http.Request;
import dev.jeton.gateway.realm.Client;
import dev.jeton.gateway.realm.GrantType;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.token.Issuance;
import dev.jeton.schemas.events.Grant;
import java.util.Optional;

/** A request for tokens, with the DPoP proof that came with it. */
public record GrantRequest(Request request, Client client, Parameters form, GrantType type, Optional<Proof> proof) {
    public Realm realm() {
        return request.realm();
    }

    /** Empty without a proof. */
    public String dpopKey() {
        return proof.map(Proof::key).orElse("");
    }

    public Issuance issuanceOf(Grant grant) {
        return issuanceOf(grant, Issuance.Terms.boundTo(dpopKey()));
    }

    Issuance issuanceOf(Grant grant, Issuance.Terms terms) {
        return new Issuance(realm(), client, grant, type, request.nowMs(), terms);
    }
}
