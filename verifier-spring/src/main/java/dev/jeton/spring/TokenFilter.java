package dev.jeton.spring;

import static java.util.concurrent.TimeUnit.SECONDS;

import dev.jeton.verifier.Challenge;
import dev.jeton.verifier.TokenVerifier;
import dev.jeton.verifier.Verification;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.net.URI;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import org.springframework.http.HttpHeaders;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.GrantedAuthority;
import org.springframework.security.core.authority.SimpleGrantedAuthority;
import org.springframework.security.core.context.SecurityContext;
import org.springframework.security.core.context.SecurityContextHolderStrategy;
import org.springframework.security.oauth2.core.DefaultOAuth2AuthenticatedPrincipal;
import org.springframework.security.oauth2.core.OAuth2AccessToken;
import org.springframework.security.oauth2.server.resource.authentication.BearerTokenAuthentication;
import org.springframework.security.web.context.RequestAttributeSecurityContextRepository;
import org.springframework.security.web.context.SecurityContextRepository;
import org.springframework.web.filter.OncePerRequestFilter;

/** Authenticates a request that has a valid token, and answers one that has another. A request without a token passes unchanged. */
final class TokenFilter extends OncePerRequestFilter {
    private static final long WARNING_INTERVAL_NANOS = SECONDS.toNanos(10);

    private final TokenVerifier verifier;
    private final Optional<URI> publicUrl;
    private final AtomicLong nextWarningNanos = new AtomicLong(System.nanoTime());
    private final SecurityContextHolderStrategy contexts;

    /** Keeps the caller for the same request's later dispatches, as to an error page, and makes no session. */
    private final SecurityContextRepository perRequest = new RequestAttributeSecurityContextRepository();

    TokenFilter(TokenVerifier verifier, Optional<URI> publicUrl, SecurityContextHolderStrategy contexts) {
        this.verifier = verifier;
        this.publicUrl = publicUrl;
        this.contexts = contexts;
    }

    @Override
    protected void doFilterInternal(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws ServletException, IOException {
        Optional<PresentedToken> presented = PresentedToken.in(request);
        if (presented.isEmpty()) {
            chain.doFilter(request, response);
            return;
        }
        PresentedToken token = presented.get();
        Verification outcome = token.checkWith(verifier, publicUrl);
        if (outcome instanceof Verification.Valid valid) {
            SecurityContext context = contexts.createEmptyContext();
            context.setAuthentication(authenticationFor(token, valid));
            contexts.setContext(context);
            perRequest.saveContext(context, request, response);
            chain.doFilter(request, response);
        } else if (outcome instanceof Verification.Invalid invalid) {
            logger.debug("Refused a token: " + invalid.reason());
            if (token.scheme() == Scheme.DPOP && publicUrl.isEmpty()) {
                warn("DPoP tokens are refused until JetonResourceServer has a publicUrl.");
            }
            token.scheme().refuse(response, Challenge.INVALID_TOKEN);
        } else if (outcome instanceof Verification.Unknown unknown) {
            warn("Cannot check a token: " + unknown.why());
            response.setStatus(HttpServletResponse.SC_SERVICE_UNAVAILABLE);
            response.setHeader(HttpHeaders.RETRY_AFTER, "1");
        }
    }

    // Seldom, since in an outage every request has the same to say.
    private void warn(String text) {
        long now = System.nanoTime();
        long due = nextWarningNanos.get();
        if (now - due >= 0 && nextWarningNanos.compareAndSet(due, now + WARNING_INTERVAL_NANOS)) {
            logger.warn(text);
        }
    }

    private static Authentication authenticationFor(PresentedToken token, Verification.Valid valid) {
        List<GrantedAuthority> scopes = valid.scopes().stream()
                .<GrantedAuthority>map(scope -> new SimpleGrantedAuthority("SCOPE_" + scope))
                .toList();
        // BearerTokenAuthentication takes no other type, even for a bound token.
        OAuth2AccessToken credentials =
                new OAuth2AccessToken(OAuth2AccessToken.TokenType.BEARER, token.value(), null, null);
        return new BearerTokenAuthentication(
                new DefaultOAuth2AuthenticatedPrincipal(valid.subject(), valid.claims(), scopes), credentials, scopes);
    }
}
