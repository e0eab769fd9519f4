package dev.jeton.gateway.oauth.jwtbearer;

import static java.util.concurrent.CompletableFuture.failedFuture;

import dev.jeton.gateway.authentication.client.Assertions;
import dev.jeton.gateway.browser.upstream.UpstreamAssertions;
import dev.jeton.gateway.http.outbound.ForeignJwt;
import dev.jeton.gateway.oauth.grant.GrantRequest;
import dev.jeton.gateway.oauth.grant.Issuer;
import dev.jeton.gateway.oauth.grant.RequestedAccess;
import dev.jeton.gateway.oauth.grant.RequestedResources;
import dev.jeton.gateway.oauth.grant.TokenResponse;
import dev.jeton.gateway.realm.Upstream;
import dev.jeton.gateway.token.format.Access;
import dev.jeton.gateway.token.format.Audience;
import dev.jeton.gateway.token.format.Issuance;
import dev.jeton.http.Refusal;
import dev.jeton.schemas.events.Grant;
import dev.jeton.verifier.internal.Uris;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The identity assertion grant, or ID-JAG (draft-ietf-oauth-identity-assertion-authz-grant): an identity provider says
 * that this client may act for its user. The draft lets a client present one again in place of a refresh, so it is not spent.
 */
public record IdentityAssertionGrant(Assertions assertions, UpstreamAssertions upstream, Issuer issuer) {
    public static final String PROFILE = "urn:ietf:params:oauth:grant-profile:id-jag";
    private static final Pattern TYPE = Pattern.compile("(?i)(?:application/)?oauth-id-jag\\+jwt");

    static boolean isTypeOf(ForeignJwt assertion) {
        return TYPE.matcher(String.valueOf(assertion.signed().getHeader().getType()))
                .matches();
    }

    CompletableFuture<TokenResponse> handle(ForeignJwt assertion, GrantRequest request) {
        return Refusal.mapping(() -> userOf(assertion, request), IdentityAssertionGrant::asInvalidGrant)
                .thenCompose(user -> {
                    check(assertion, request);
                    Access access = accessIn(assertion, request);
                    Grant grant = issuer.newUserGrant(request, user.name())
                            .setAuthTimeMs(user.authTimeMs())
                            .setSealedProfile(user.sealedProfile())
                            .addAllAliases(user.aliases())
                            .build();
                    List<String> resources = access.audience().resources();
                    return issuer.issueAccessOnly(
                            request,
                            grant,
                            access,
                            Issuance.Terms.boundTo(request.binding()),
                            resources.isEmpty()
                                    ? Map.of()
                                    : Map.of("resource", resources.size() == 1 ? resources.get(0) : resources));
                });
    }

    private CompletableFuture<UpstreamAssertions.Vouched> userOf(ForeignJwt assertion, GrantRequest request) {
        Optional<Upstream> provider = request.realm().signIn().upstreams().stream()
                .filter(candidate -> Uris.areEqual(candidate.issuer(), assertion.text("iss")))
                .filter(candidate -> RequestedResources.spellingIn(
                                request.client().delegation().identityAssertionsFrom(), candidate.issuer())
                        .isPresent())
                .findFirst();
        if (provider.isPresent()) {
            return upstream.admit(provider.get(), assertion, request.request());
        }
        return assertions
                .isSigned(
                        assertion,
                        JwtBearerGrant.trustedIssuerOf(assertion, request).keys())
                .thenCompose(signed -> signed
                        ? issuer.newGrantOfNamed(request, assertion.text("sub"))
                        : failedFuture(Issuer.invalidGrant("assertion_signature")))
                .thenApply(named -> new UpstreamAssertions.Vouched(
                        named.getUser(),
                        assertion.authTimeMs(request.request().nowMs()),
                        named.getSealedProfile(),
                        List.of()));
    }

    private static void check(ForeignJwt assertion, GrantRequest request) {
        List<String> audiences = assertion.claims().getAudience();
        if (audiences.size() != 1 || !Uris.areEqual(request.realm().issuer(), String.valueOf(audiences.get(0)))) {
            throw Issuer.invalidGrant("assertion_audience");
        }
        if (!assertion.text("client_id").equals(request.client().id())) {
            throw Issuer.invalidGrant("assertion_client_id");
        }
        if (!Assertions.isShortLivedAndCurrent(assertion, request.request().nowMs()) || assertion.timeMs("iat") == 0) {
            throw Issuer.invalidGrant("assertion_time");
        }
        if (assertion.text("jti").isEmpty()) {
            throw Issuer.invalidGrant("assertion_without_jti");
        }
        Object confirmation = assertion.claims().getClaim("cnf");
        if (confirmation != null
                && request.dpopKey()
                        .filter(key -> confirmation instanceof Map<?, ?> bound && key.equals(bound.get("jkt")))
                        .isEmpty()) {
            throw Issuer.invalidGrant("dpop_key");
        }
    }

    // No more than the provider has granted, and no more than the client may have. The request can narrow that.
    private static Access accessIn(ForeignJwt assertion, GrantRequest request) {
        List<String> granted = assertion.claims().getClaim("scope") == null
                ? request.client().defaultScopes()
                : itemsOf("scope", assertion)
                        .flatMap(words -> Stream.of(words.split(" ")))
                        .toList();
        List<String> resources = itemsOf("resource", assertion).toList();
        return new Access(
                RequestedAccess.scopesWithin(granted, request.form().words("scope"), request).stream()
                        .distinct()
                        .toList(),
                Audience.of(RequestedResources.within(resources, request)));
    }

    private static Stream<String> itemsOf(String claim, ForeignJwt assertion) {
        Object value = assertion.claims().getClaim(claim);
        return (value instanceof List<?> several ? several.stream() : Stream.ofNullable(value)).map(String::valueOf);
    }

    private static Refusal asInvalidGrant(Refusal refusal) {
        if (refusal.code().status() >= 500) {
            return refusal;
        }
        Refusal invalid = Issuer.invalidGrant(refusal.reason());
        return refusal.detail().map(invalid::withDetail).orElse(invalid);
    }
}
