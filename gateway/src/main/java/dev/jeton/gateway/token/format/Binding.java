package dev.jeton.gateway.token.format;

import dev.jeton.gateway.http.Request;
import dev.jeton.schemas.events.Token;
import dev.jeton.verifier.internal.Thumbprints;
import java.util.Map;
import java.util.Optional;

/** What the sender of a token must hold (RFC 7800). */
public sealed interface Binding {

    /** Nothing but the token. */
    record Bearer() implements Binding {}

    /** RFC 9449 6.1. */
    record DpopKey(String thumbprint) implements Binding {}

    /** RFC 8705 3.1. */
    record TlsCertificate(String thumbprint) implements Binding {}

    static Binding of(Token token) {
        if (!token.getCertificateThumbprint().isEmpty()) {
            return new TlsCertificate(token.getCertificateThumbprint());
        }
        return token.getDpopKey().isEmpty() ? new Bearer() : new DpopKey(token.getDpopKey());
    }

    /** From a {@code cnf} claim. One of an unknown kind is bound to a key that nobody has. */
    static Binding of(Map<?, ?> confirmation) {
        return confirmation.get(Thumbprints.MEMBER) instanceof String thumbprint
                ? new TlsCertificate(thumbprint)
                : new DpopKey(String.valueOf(confirmation.get("jkt")));
    }

    /** To the certificate that the caller has shown, if it has. */
    static Optional<Binding> toCertificateOf(Request request) {
        return request.certificates().stream().findFirst().map(own -> new TlsCertificate(Thumbprints.of(own)));
    }

    default Token.Builder applyTo(Token.Builder token) {
        if (this instanceof TlsCertificate certificate) {
            return token.setCertificateThumbprint(certificate.thumbprint());
        }
        return this instanceof DpopKey key ? token.setDpopKey(key.thumbprint()) : token;
    }

    /** As a {@code cnf} claim. */
    default Optional<Map<String, String>> confirmation() {
        if (this instanceof TlsCertificate certificate) {
            return Optional.of(Map.of(Thumbprints.MEMBER, certificate.thumbprint()));
        }
        return this instanceof DpopKey key ? Optional.of(Map.of("jkt", key.thumbprint())) : Optional.empty();
    }
}
