package dev.jeton.verifier;

import dev.jeton.verifier.internal.Thumbprints;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** What a check found: {@link Valid}, {@link Invalid} or {@link Unknown}. */
public sealed interface Verification {
    /**
     * The token is good, and has not been revoked.
     *
     * @param claims all of the token's claims, as plain JSON values
     */
    record Valid(Map<String, Object> claims) implements Verification {
        /**
         * Returns who the token is about.
         *
         * @return the {@code sub} claim, such as {@code (usr!demo)}
         */
        public String subject() {
            return text("sub");
        }

        /**
         * Returns the client that the token was issued to.
         *
         * @return its id
         */
        public String clientId() {
            return text("client_id");
        }

        /**
         * Returns the user that the token is about.
         *
         * @return the user's bare name, or nothing if the client acts for itself
         */
        public Optional<String> user() {
            String name = text("subname");
            return name.equals(clientId()) && !subject().equals("(usr!" + name + ")")
                    ? Optional.empty()
                    : Optional.of(name);
        }

        /**
         * Returns what the token allows.
         *
         * @return its scopes, in either token profile
         */
        public List<String> scopes() {
            return claims.get("scope") instanceof List<?> list
                    ? list.stream().map(String::valueOf).toList()
                    : Stream.of(text("scope").split(" "))
                            .filter(scope -> !scope.isEmpty())
                            .toList();
        }

        /**
         * Returns the DPoP key that the token is bound to.
         *
         * @return the key's RFC 7638 thumbprint, or nothing for any other token */
        public Optional<String> dpopKey() {
            return claims.get("cnf") instanceof Map<?, ?> confirmation
                            && certificateThumbprint().isEmpty()
                    ? Optional.of(String.valueOf(confirmation.get("jkt")))
                    : Optional.empty();
        }

        /**
         * Returns the TLS certificate that the token is bound to.
         *
         * @return its SHA-256 thumbprint in base64url (RFC 8705 3.1), or nothing for any other token
         */
        public Optional<String> certificateThumbprint() {
            return claims.get("cnf") instanceof Map<?, ?> confirmation
                            && confirmation.get(Thumbprints.MEMBER) instanceof String thumbprint
                    ? Optional.of(thumbprint)
                    : Optional.empty();
        }

        String text(String claim) {
            return claims.get(claim) instanceof String text ? text : "";
        }
    }

    /**
     * The token must be refused. Answer 401.
     *
     * @param reason why, for your log and not for the caller
     */
    record Invalid(Reason reason) implements Verification {}

    /**
     * The verifier cannot tell at the moment. Answer 503: clients sign their users out on a 401.
     *
     * @param why what is missing, for your log
     */
    record Unknown(String why) implements Verification {}

    /** Why a token is invalid. Later releases may add to these. */
    enum Reason {
        /** It is no token, or is longer than 16 KiB, or than 32 KiB once inflated. */
        MALFORMED,
        /** None of the realm's keys has signed or encrypted it. */
        SIGNATURE,
        /** It is another realm's. */
        ISSUER,
        /** It is meant for another API. */
        AUDIENCE,
        /** It has expired, or is not valid yet. */
        TIME,
        /** It is a refresh token or an ID token. */
        WRONG_KIND,
        /** It has been revoked: by itself, with its grant, in bulk, or with its key. */
        REVOKED,
        /** Jeton was asked, and says that it is not active. */
        INACTIVE,
        /** It came without the DPoP proof or the certificate that it is bound to, or came with a proof and is not bound. */
        PROOF
    }
}
