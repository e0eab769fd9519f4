package dev.jeton.spring;

import dev.jeton.verifier.Challenge;
import dev.jeton.verifier.TokenVerifier;
import dev.jeton.verifier.internal.Uris;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.net.URI;
import java.util.Optional;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.annotation.web.configurers.AbstractHttpConfigurer;
import org.springframework.security.config.annotation.web.configurers.CsrfConfigurer;
import org.springframework.security.config.annotation.web.configurers.ExceptionHandlingConfigurer;
import org.springframework.security.web.authentication.www.BasicAuthenticationFilter;

/**
 * Makes a filter chain accept Jeton's access tokens. Use it in place of {@code oauth2ResourceServer}, which has no answer for a token that cannot
 * be checked at the moment.
 *
 * <p>A valid token becomes a {@code BearerTokenAuthentication}, with the token's claims as attributes and an authority {@code SCOPE_name} for each
 * scope. An invalid one gets 401, and an unknown one 503.
 *
 * <pre>{@code
 * http.with(new JetonResourceServer(verifier), Customizer.withDefaults())
 *         .authorizeHttpRequests(requests -> requests.anyRequest().hasAuthority("SCOPE_read"));
 * }</pre>
 */
public final class JetonResourceServer extends AbstractHttpConfigurer<JetonResourceServer, HttpSecurity> {
    private final TokenVerifier verifier;
    private Optional<URI> publicUrl = Optional.empty();

    /** The caller keeps the verifier, and closes it. */
    public JetonResourceServer(TokenVerifier verifier) {
        this.verifier = verifier;
    }

    /**
     * Accepts DPoP-bound tokens too, with proofs for this address.
     *
     * @param url where clients reach the API, such as {@code https://api.example}
     * @throws IllegalArgumentException if it is not an http or https URL, or has a query or a fragment
     */
    public JetonResourceServer publicUrl(URI url) {
        publicUrl = Uris.apiAddress(url.toASCIIString());
        if (publicUrl.isEmpty()) {
            throw new IllegalArgumentException("The publicUrl must be an http or https URL without a query.");
        }
        return this;
    }

    @Override
    @SuppressWarnings("unchecked") // A class literal cannot name a configurer's type argument.
    public void init(HttpSecurity http) {
        ExceptionHandlingConfigurer<HttpSecurity> refusals = http.getConfigurer(ExceptionHandlingConfigurer.class);
        if (refusals != null) {
            refusals.defaultAuthenticationEntryPointFor(
                    (request, response, cause) -> Scheme.BEARER.refuse(response, Challenge.MISSING_TOKEN),
                    JetonResourceServer::isNotForAPage);
            refusals.defaultAccessDeniedHandlerFor(
                    (request, response, cause) -> deny(request, response), JetonResourceServer::hasToken);
        }
        // A browser never adds a token by itself, so another site cannot forge such a request.
        CsrfConfigurer<HttpSecurity> csrf = http.getConfigurer(CsrfConfigurer.class);
        if (csrf != null) {
            csrf.ignoringRequestMatchers(JetonResourceServer::hasToken);
        }
    }

    @Override
    public void configure(HttpSecurity http) {
        http.addFilterBefore(
                new TokenFilter(verifier, publicUrl, getSecurityContextHolderStrategy()),
                BasicAuthenticationFilter.class);
    }

    private static boolean hasToken(HttpServletRequest request) {
        return PresentedToken.in(request).isPresent();
    }

    // So that a chain that also has a login page still sends browsers there.
    private static boolean isNotForAPage(HttpServletRequest request) {
        String accepted = request.getHeader(HttpHeaders.ACCEPT);
        return accepted == null || !accepted.contains(MediaType.TEXT_HTML_VALUE);
    }

    // As a chain's only handler, it also gets requests without a token, such as a POST that has failed the CSRF check.
    private static void deny(HttpServletRequest request, HttpServletResponse response) {
        PresentedToken.in(request)
                .ifPresentOrElse(token -> token.scheme().refuse(response, Challenge.INSUFFICIENT_SCOPE), () -> {
                    if (request.getUserPrincipal() == null) {
                        Scheme.BEARER.refuse(response, Challenge.MISSING_TOKEN);
                    } else {
                        response.setStatus(HttpServletResponse.SC_FORBIDDEN);
                    }
                });
    }
}
