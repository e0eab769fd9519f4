package dev.jeton.verifier;

import java.util.ArrayList;
import java.util.List;

/** The ways in which an API refuses a request for its token (RFC 6750 3). */
public enum Challenge {
    /** The request has no access token. */
    MISSING_TOKEN(401, ""),
    /** Its token is {@link Verification.Invalid}. */
    INVALID_TOKEN(401, "invalid_token"),
    /** Its token is valid, and lacks a scope that the request needs. */
    INSUFFICIENT_SCOPE(403, "insufficient_scope");

    private final int status;
    private final String error;

    Challenge(int status, String error) {
        this.status = status;
        this.error = error;
    }

    /**
     * Returns the status to answer with.
     *
     * @return 401 or 403
     */
    public int status() {
        return status;
    }

    /**
     * Returns the value of {@code WWW-Authenticate}, for an API that publishes no {@link ResourceMetadata}.
     *
     * @param scheme {@code DPoP} if the request used that, and otherwise {@code Bearer}
     * @param scopes all that the request needs, which a client then asks for
     * @return the header's value
     * @throws IllegalArgumentException if one of them cannot be a scope
     */
    public String header(String scheme, List<String> scopes) {
        return header(scheme, scopes, List.of());
    }

    String header(String scheme, List<String> scopes, List<String> more) {
        List<String> parameters = new ArrayList<>();
        if (!error.isEmpty()) {
            parameters.add("error=\"" + error + "\"");
        }
        if (!scopes.isEmpty()) {
            parameters.add("scope=\"" + String.join(" ", checked("A scope", scopes)) + "\"");
        }
        parameters.addAll(more);
        return (scheme + " " + String.join(", ", parameters)).strip();
    }

    // RFC 6749 3.3, which also keeps them harmless between quotes.
    static List<String> checked(String what, List<String> words) {
        for (String word : words) {
            if (!word.matches("[\\x21\\x23-\\x5B\\x5D-\\x7E]+")) {
                throw new IllegalArgumentException(what + " must be visible ASCII, without quotes or backslashes.");
            }
        }
        return List.copyOf(words);
    }
}
