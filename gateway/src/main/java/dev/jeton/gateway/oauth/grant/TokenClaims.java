package dev.jeton.gateway.oauth.grant;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.jeton.gateway.oauth.details.AuthorizationDetails;
import dev.jeton.gateway.realm.Client;
import dev.jeton.gateway.realm.GrantType;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.realm.claims.ClaimInput;
import dev.jeton.gateway.realm.claims.Identity;
import dev.jeton.gateway.token.format.Access;
import dev.jeton.gateway.token.format.AddedClaims;
import dev.jeton.gateway.token.format.SealedTerms;
import dev.jeton.gateway.token.format.Subject;
import dev.jeton.gateway.token.identity.ClaimMapper;
import dev.jeton.gateway.token.identity.StandardClaims;
import dev.jeton.gateway.token.identity.Users;
import dev.jeton.http.ErrorCode;
import dev.jeton.schemas.events.Grant;
import dev.jeton.schemas.internal.GrantTerms;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** Works out the claims of one request's tokens, from the user as they are now, the client's rules and what was approved. Thread-safe. */
public record TokenClaims(Users users, SealedTerms terms) {
    static final String USER_GONE = "user_gone";

    /** Refuses a user who is gone, or may not use the client. */
    CompletableFuture<AddedClaims> of(GrantRequest request, Grant grant, Access access) {
        return Subject.of(grant).isUser()
                ? users.of(grant, request.request())
                        .thenApply(user -> of(
                                Optional.of(user.orElseThrow(() -> Issuer.invalidGrant(USER_GONE))),
                                request,
                                grant,
                                access))
                : completedFuture(of(Optional.empty(), request, grant, access));
    }

    private AddedClaims of(Optional<Identity> user, GrantRequest request, Grant grant, Access access) {
        Client client = request.client();
        Realm realm = request.realm();
        GrantTerms approved = terms.of(grant, realm);
        // A client that acts for itself needs nobody's approval.
        AuthorizationDetails details = request.type().equals(GrantType.CLIENT_CREDENTIALS)
                ? AuthorizationDetails.askedIn(request.form(), realm, client)
                : AuthorizationDetails.of(approved).narrowedBy(request.form(), realm, client);
        if (user.isEmpty() && client.tokens().rules().isEmpty() && details.isEmpty()) {
            return AddedClaims.NONE;
        }
        ClaimInput input = ClaimMapper.inputOf(user, client, access, request.type(), request.workload());
        ClaimMapper.refusalOf(input, client, ErrorCode.INVALID_GRANT).ifPresent(refusal -> {
            throw refusal;
        });
        AddedClaims claims = ClaimMapper.claimsFor(input, realm, client);
        user.ifPresent(known -> StandardClaims.named(approved.getIdTokenClaimsList(), realm, client, known)
                .forEach(claims.id()::putIfAbsent));
        if (!details.isEmpty()) {
            claims.access().put(AuthorizationDetails.NAME, details.entries());
        }
        return claims;
    }
}
