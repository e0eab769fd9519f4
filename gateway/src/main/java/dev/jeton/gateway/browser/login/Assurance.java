package dev.jeton.gateway.browser.login;

import dev.jeton.gateway.realm.SignIn;
import dev.jeton.gateway.realm.Upstream;
import dev.jeton.gateway.realm.claims.Identity;
import dev.jeton.schemas.internal.AuthorizationRequest;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/**
 * How strongly the client wants the user to have signed in: its {@code acr_values} (RFC 9470 5). They are a wish, as in
 * OpenID Connect, unless the configuration says that a provider delivers one of them. Then they are a demand, as they are where the
 * {@code claims} parameter calls them essential.
 */
public record Assurance(AuthorizationRequest asked, SignIn signIn) {
    public boolean isMetBy(Identity user) {
        return asked.getAcrValuesList().isEmpty()
                || user.acr().filter(asked.getAcrValuesList()::contains).isPresent();
    }

    public boolean isDemand() {
        return asked.getAcrEssential() || isDeliverable();
    }

    private boolean isDeliverable() {
        return signIn.upstreams().stream().anyMatch(this::delivers);
    }

    /** Those that the user may choose from. */
    public List<Upstream> providers() {
        return isDeliverable()
                ? signIn.upstreams().stream().filter(this::delivers).toList()
                : signIn.upstreams();
    }

    /** The user's own provider, if asking it again could help. */
    public Optional<Upstream> stepUpFor(Identity user) {
        return signIn.upstreamOf(user.name()).filter(providers()::contains);
    }

    private boolean delivers(Upstream provider) {
        return !Collections.disjoint(provider.acrValues(), asked.getAcrValuesList());
    }
}
