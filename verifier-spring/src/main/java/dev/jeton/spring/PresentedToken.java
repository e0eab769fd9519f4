package dev.jeton.spring;

import dev.jeton.verifier.TokenVerifier;
import dev.jeton.verifier.Verification;
import dev.jeton.verifier.internal.Uris;
import jakarta.servlet.http.HttpServletRequest;
import java.net.URI;
import java.net.URISyntaxException;
import java.security.cert.X509Certificate;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.springframework.http.HttpHeaders;

/** The access token in a request's {@code Authorization} header, not yet checked. */
record PresentedToken(Scheme scheme, String value, HttpServletRequest request) {
    private static final String CERTIFICATES = "jakarta.servlet.request.X509Certificate";

    /** Empty if there is no such header, or it has another scheme. */
    static Optional<PresentedToken> in(HttpServletRequest request) {
        String header = request.getHeader(HttpHeaders.AUTHORIZATION);
        if (header == null) {
            return Optional.empty();
        }
        String[] words = header.strip().split(" ", 2);
        return Stream.of(Scheme.values())
                .filter(scheme -> scheme.isNamed(words[0]))
                .findFirst()
                .map(scheme -> new PresentedToken(scheme, words.length > 1 ? words[1].strip() : "", request));
    }

    /** Checks it, together with the proof or the certificate that it may be bound to. Without a {@code publicUrl}, no proof fits. */
    Verification checkWith(TokenVerifier verifier, Optional<URI> publicUrl) {
        if (scheme == Scheme.DPOP) {
            return publicUrl
                    .map(url -> checkWithProof(verifier, url))
                    .orElse(new Verification.Invalid(Verification.Reason.PROOF));
        }
        return request.getAttribute(CERTIFICATES) instanceof X509Certificate[] chain && chain.length > 0
                ? verifier.verify(value, chain[0])
                : verifier.verify(value);
    }

    // Not the request's own URL, whose host the caller chooses: a proof for another server would then pass.
    private Verification checkWithProof(TokenVerifier verifier, URI publicUrl) {
        List<String> proofs = Collections.list(request.getHeaders("DPoP"));
        // RFC 9449 4.3
        if (proofs.size() != 1) {
            return new Verification.Invalid(Verification.Reason.PROOF);
        }
        try {
            return verifier.verify(
                    value, proofs.get(0), request.getMethod(), new URI(Uris.under(publicUrl, request.getRequestURI())));
        } catch (URISyntaxException noProofCanNameIt) {
            return new Verification.Invalid(Verification.Reason.PROOF);
        }
    }

    /** Leaves the token out, since it is a secret. */
    @Override
    public String toString() {
        return scheme + " token";
    }
}
