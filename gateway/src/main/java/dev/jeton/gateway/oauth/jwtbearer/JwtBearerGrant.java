package dev.jeton.gateway.oauth.jwtbearer;

import dev.jeton.gateway.authentication.client.Assertions;
import dev.jeton.gateway.browser.upstream.UpstreamAssertions;
import dev.jeton.gateway.http.outbound.ForeignJwt;
import dev.jeton.gateway.oauth.grant.GrantHandler;
import dev.jeton.gateway.oauth.grant.GrantRequest;
import dev.jeton.gateway.oauth.grant.Issuer;
import dev.jeton.gateway.oauth.grant.RequestedAccess;
import dev.jeton.gateway.oauth.grant.TokenResponse;
import dev.jeton.gateway.realm.Delegation;
import dev.jeton.gateway.realm.GrantType;
import dev.jeton.gateway.token.format.Access;
import java.util.concurrent.CompletableFuture;

/** RFC 7523 2.1: an issuer that the client's configuration trusts vouches for one of the realm's users. */
public final class JwtBearerGrant implements GrantHandler {
    public static final GrantType TYPE =
            new GrantType("urn:ietf:params:oauth:grant-type:jwt-bearer", "jwt_bearer", GrantType.Clients.ANY);
    private final Assertions assertions;
    private final IdentityAssertionGrant identityAssertions;
    private final Issuer issuer;

    public JwtBearerGrant(Assertions assertions, UpstreamAssertions upstream, Issuer issuer) {
        this.identityAssertions = new IdentityAssertionGrant(assertions, upstream, issuer);
        this.assertions = assertions;
        this.issuer = issuer;
    }

    @Override
    public CompletableFuture<TokenResponse> handle(GrantRequest request) {
        ForeignJwt assertion = ForeignJwt.parse(request.form().required("assertion"))
                .orElseThrow(() -> Issuer.invalidGrant("assertion_malformed"));
        if (IdentityAssertionGrant.isTypeOf(assertion)) {
            return identityAssertions.handle(assertion, request);
        }
        Delegation.AssertionIssuer trusted = trustedIssuerOf(assertion, request);
        String user = assertion.text("sub");
        Access access = RequestedAccess.of(request.realm(), request.client(), request.form());
        return assertions
                .spend(assertion, trusted.keys(), request.request(), Issuer::invalidGrant)
                .thenCompose(spent -> issuer.newGrantOfNamed(request, user))
                // RFC 7521 4.1: no refresh token, since the client can get a new assertion.
                .thenCompose(grant -> issuer.issueAccessOnly(request, grant, access));
    }

    /** The one of the client's issuers that the assertion names, if that may vouch for its subject. */
    static Delegation.AssertionIssuer trustedIssuerOf(ForeignJwt assertion, GrantRequest request) {
        Delegation.AssertionIssuer trusted = request.client().delegation().assertionIssuers().stream()
                .filter(candidate -> candidate.issuer().equals(assertion.text("iss")))
                .findFirst()
                .orElseThrow(() -> Issuer.invalidGrant("assertion_issuer"));
        String user = assertion.text("sub");
        if (!trusted.users().contains(user) && !trusted.users().contains("*")) {
            throw Issuer.invalidGrant("assertion_subject");
        }
        return trusted;
    }
}
