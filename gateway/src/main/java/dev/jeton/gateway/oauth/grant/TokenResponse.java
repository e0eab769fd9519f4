package dev.jeton.gateway.oauth.grant;

import dev.jeton.gateway.token.format.Claims;
import dev.jeton.gateway.token.format.MintedToken;
import dev.jeton.gateway.token.identity.Recipient;
import dev.jeton.http.Response;
import dev.jeton.schemas.events.Token;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A successful answer of the token endpoint (RFC 6749 5.1).
 *
 * @param more the members that an extension adds or replaces, such as {@code id_token}
 */
public record TokenResponse(
        MintedToken accessToken, @Nullable MintedToken refreshToken, Map<String, Object> more) {
    /** RFC 8693 3. */
    public static final String ID_TOKEN_TYPE = "urn:ietf:params:oauth:token-type:id_token";

    /** What the log must be told. */
    List<Token> tokens() {
        return refreshToken == null ? List.of(accessToken.token()) : List.of(accessToken.token(), refreshToken.token());
    }

    /** With any ID token encrypted. */
    TokenResponse encryptedTo(Recipient recipient) {
        Map<String, Object> encrypted = new LinkedHashMap<>(more);
        encrypted.computeIfPresent(
                ID_TOKEN_TYPE.equals(more.get("issued_token_type")) ? "access_token" : "id_token",
                (name, signed) -> recipient.encryptJwt(signed.toString()));
        return new TokenResponse(accessToken, refreshToken, encrypted);
    }

    Response toResponse() {
        Token token = accessToken.token();
        Map<String, Object> body = new LinkedHashMap<>();
        body.put("access_token", accessToken.text());
        if (refreshToken != null) {
            body.put("refresh_token", refreshToken.text());
        }

        body.put("scope", String.join(" ", token.getScopesList()));
        body.put("token_type", Claims.typeOf(token));
        body.put("expires_in", Claims.seconds(token.getExpiresAtMs() - token.getIssuedAtMs()));
        body.putAll(more);
        return Response.json(body);
    }

    /** Never a token. */
    @Override
    public String toString() {
        return accessToken.toString();
    }
}
