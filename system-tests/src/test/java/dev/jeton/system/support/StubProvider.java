package dev.jeton.system.support;

import com.nimbusds.jose.util.JSONObjectUtils;
import com.nimbusds.jwt.SignedJWT;
import java.util.HashMap;
import java.util.Map;

/** An upstream provider under a path of the {@link Stub}, which says whatever a test tells it to. */
public record StubProvider(String path) {
    public String issuer() {
        return Stub.url() + path;
    }

    /** Serves its keys, and its metadata with {@code more} added. */
    public void publish(Map<String, Object> more) {
        Map<String, Object> metadata = new HashMap<>(more);
        metadata.put("issuer", issuer());
        metadata.put("authorization_endpoint", issuer() + "/auth");
        metadata.put("token_endpoint", issuer() + "/token");
        metadata.put("jwks_uri", issuer() + "/keys");
        Stub.serve(path + "/.well-known/openid-configuration", JSONObjectUtils.toJSONString(metadata));
        Stub.serve(path + "/keys", Signer.KNOWN.jwks());
    }

    /** Has its token endpoint answer every code with this ID token. */
    public void answerWith(SignedJWT idToken) {
        Stub.serve(
                path + "/token",
                JSONObjectUtils.toJSONString(Map.of("access_token", "a", "id_token", idToken.serialize())));
    }
}
