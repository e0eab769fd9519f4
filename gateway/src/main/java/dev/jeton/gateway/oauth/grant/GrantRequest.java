package dev.jeton.gateway.oauth.grant;

import dev.jeton.gateway.authentication.bearer.DpopProof;
import dev.jeton.gateway.http.Request;
import dev.jeton.gateway.realm.Client;
import dev.jeton.gateway.realm.GrantType;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.token.format.Binding;
import dev.jeton.http.Parameters;
import dev.jeton.schemas.events.Token;
import java.util.Map;
import java.util.Optional;

/**
 * A request for tokens, with the DPoP proof and the workload's claims that came with it.
 *
 * @param binding that of the tokens which it gets
 */
public record GrantRequest(
        Request request,
        Client client,
        Parameters form,
        GrantType type,
        Optional<DpopProof> proof,
        Binding binding,
        Map<String, Object> workload) {
    public Realm realm() {
        return request.realm();
    }

    public Optional<String> dpopKey() {
        return proof.map(DpopProof::key);
    }

    /** Whether this token is a bearer token, or the request proves the key or the certificate that it is bound to. */
    public boolean holdsKeyOf(Token token) {
        Binding bound = Binding.of(token);
        if (bound instanceof Binding.DpopKey key) {
            return dpopKey().equals(Optional.of(key.thumbprint()));
        }
        return bound instanceof Binding.Bearer
                || Binding.toCertificateOf(request).equals(Optional.of(bound));
    }

    /** The reason for a refusal, where it does not. */
    public static String reasonForKeyOf(Token token) {
        return Binding.of(token) instanceof Binding.DpopKey ? "dpop_key" : "certificate_differs";
    }
}
