package dev.jeton.gateway.grant;

import dev.jeton.gateway.http.Response;
import dev.jeton.gateway.token.Claims;
import dev.jeton.gateway.token.Minted;
import dev.jeton.schemas.events.Token;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A successful answer of the token endpoint (RFC 6749 5.1). */
public record TokenResponse(Minted accessToken, @Nullable Minted refreshToken) {
    /** What the log must be told. */
    public List<Minted> tokens() {
        return refreshToken == null ? List.of(accessToken) : List.of(accessToken, refreshToken);
    }

    Response toResponse() {
        Token token = accessToken.token();
        Map<String, Object> body = new LinkedHashMap<>();
        body.put("access_token", accessToken.text());
        if (refreshToken != null) {
            body.put("refresh_token", refreshToken.text());
        }
        body.put("scope", String.join(" ", token.getScopesList()));
        body.put("token_type", "Bearer");
        body.put("expires_in", Claims.seconds(token.getExpiresAtMs() - token.getIssuedAtMs()));
        return Response.json(body);
    }
}
