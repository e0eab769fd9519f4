package dev.jeton.gateway.oauth.exchange;

import dev.jeton.gateway.oauth.grant.GrantRequest;
import dev.jeton.gateway.realm.Client;
import dev.jeton.gateway.token.format.PresentedToken;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A token's claim {@code may_act} (RFC 8693 4.4), read as AM does: it names the clients that may exchange the token, and the actors that they may put in. */
record MayAct(Map<?, ?> claim) {
    static Optional<MayAct> of(PresentedToken subject, GrantRequest request) {
        return subject.claims(request.realm(), request.request().nowMs()).get("may_act") instanceof Map<?, ?> claim
                ? Optional.of(new MayAct(claim))
                : Optional.empty();
    }

    boolean allows(Client client, Optional<String> actor) {
        return names("client_id", client.id())
                && actor.map(subject -> names("sub", subject)).orElse(true);
    }

    private boolean names(String member, String name) {
        return claim.get(member) instanceof List<?> several ? several.contains(name) : name.equals(claim.get(member));
    }
}
