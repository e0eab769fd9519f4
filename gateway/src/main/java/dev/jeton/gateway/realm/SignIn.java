package dev.jeton.gateway.realm;

import com.nimbusds.jose.JWSAlgorithm;
import dev.jeton.gateway.realm.directory.DirectorySettings;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * How a realm signs users in.
 *
 * @param scopeClaims the claims of a user's that each scope reveals
 */
public record SignIn(
        JWSAlgorithm idTokenAlgorithm,
        Lifetimes lifetimes,
        Map<String, List<String>> scopeClaims,
        List<Upstream> upstreams,
        @Nullable DirectorySettings directory,
        Branding branding,
        @Nullable Backchannel backchannel) {
    public static final String OPENID = "openid";

    /** OpenID Connect Core 5.4. */
    public static final Map<String, List<String>> STANDARD_CLAIMS = Map.of(
            "profile",
                    List.of(
                            "name",
                            "family_name",
                            "given_name",
                            "middle_name",
                            "nickname",
                            "preferred_username",
                            "profile",
                            "picture",
                            "website",
                            "gender",
                            "birthdate",
                            "zoneinfo",
                            "locale",
                            "updated_at"),
            "email", List.of("email", "email_verified"),
            "address", List.of("address"),
            "phone", List.of("phone_number", "phone_number_verified"));

    /** The provider whose user has this name. */
    public Optional<Upstream> upstreamOf(String user) {
        return upstreams.stream()
                .filter(provider -> user.startsWith(provider.userPrefix()))
                .findFirst();
    }

    /** The names of the claims that these scopes reveal. */
    public Set<String> claimsOf(Collection<String> scopes) {
        return scopes.stream()
                .flatMap(scope -> scopeClaims.getOrDefault(scope, List.of()).stream())
                .collect(Collectors.toUnmodifiableSet());
    }

    /** Whether it only tells the client who the user is, and so belongs to no API. */
    public boolean isIdentityScope(String scope) {
        return scope.equals(OPENID) || STANDARD_CLAIMS.containsKey(scope);
    }

    public record Lifetimes(
            Duration code,
            Duration idToken,
            Duration deviceCode,
            Duration devicePoll,
            Duration pushedRequest,
            Duration login) {}
}
