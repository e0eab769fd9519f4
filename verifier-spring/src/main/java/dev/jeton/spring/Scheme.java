package dev.jeton.spring;

import dev.jeton.verifier.Challenge;
import jakarta.servlet.http.HttpServletResponse;
import java.util.List;
import org.springframework.http.HttpHeaders;

/** The schemes of {@code Authorization} that carry an access token. */
enum Scheme {
    BEARER("Bearer"),
    DPOP("DPoP");

    private final String word;

    Scheme(String word) {
        this.word = word;
    }

    boolean isNamed(String candidate) {
        return word.equalsIgnoreCase(candidate);
    }

    /** Sets the status directly. {@code sendError} would run the chain again for the error page, and could end in another status. */
    void refuse(HttpServletResponse response, Challenge challenge) {
        response.setStatus(challenge.status());
        response.setHeader(HttpHeaders.WWW_AUTHENTICATE, challenge.header(word, List.of()));
    }
}
