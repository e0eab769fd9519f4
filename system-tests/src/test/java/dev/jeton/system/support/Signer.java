package dev.jeton.system.support;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.crypto.ECDSASigner;
import com.nimbusds.jose.jwk.Curve;
import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.gen.ECKeyGenerator;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import com.nimbusds.oauth2.sdk.dpop.DefaultDPoPProofFactory;
import com.nimbusds.oauth2.sdk.token.DPoPAccessToken;
import java.net.URI;
import java.time.Instant;
import java.util.Date;
import java.util.UUID;

/** A key of a client's, or of an issuer that a client trusts. */
public record Signer(ECKey key) {
    /** The one that the tests' configuration knows. */
    public static final Signer KNOWN = create();

    public static Signer create() {
        try {
            return new Signer(new ECKeyGenerator(Curve.P_256).keyID("test").generate());
        } catch (JOSEException e) {
            throw new AssertionError(e);
        }
    }

    public static JWTClaimsSet.Builder claims(String issuer, String subject, String audience, int secondsAhead) {
        Instant issued = Instant.now().plusSeconds(secondsAhead);
        return new JWTClaimsSet.Builder()
                .issuer(issuer)
                .subject(subject)
                .audience(audience)
                .jwtID(UUID.randomUUID().toString())
                .issueTime(Date.from(issued))
                .expirationTime(Date.from(issued.plusSeconds(60)));
    }

    public String jwks() {
        return new JWKSet(key).toString(true);
    }

    public SignedJWT sign(JWTClaimsSet.Builder claims) {
        return sign(new JWSHeader.Builder(JWSAlgorithm.ES256).keyID(key.getKeyID()), claims);
    }

    public SignedJWT sign(JWSHeader.Builder header, JWTClaimsSet.Builder claims) {
        try {
            SignedJWT jwt = new SignedJWT(header.build(), claims.build());
            jwt.sign(new ECDSASigner(key));
            return jwt;
        } catch (JOSEException e) {
            throw new AssertionError(e);
        }
    }

    /** A DPoP proof. The access token is null at the token endpoint. */
    public String proof(String method, Object url, String accessToken) {
        try {
            return new DefaultDPoPProofFactory(key, JWSAlgorithm.ES256)
                    .createDPoPJWT(
                            method,
                            URI.create(url.toString()),
                            accessToken == null ? null : new DPoPAccessToken(accessToken))
                    .serialize();
        } catch (JOSEException e) {
            throw new AssertionError(e);
        }
    }
}
