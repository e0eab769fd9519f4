package dev.jeton.gateway.oauth.ciba;

import dev.jeton.gateway.oauth.grant.GrantHandler;
import dev.jeton.gateway.oauth.grant.Issuer;
import dev.jeton.gateway.oauth.polling.PollingGrant;
import dev.jeton.gateway.realm.GrantType;
import dev.jeton.gateway.token.TokenResolver;
import dev.jeton.gateway.token.format.Sealer;

/** The grant type with which a client fetches the outcome of its backchannel request (CIBA 10.1). */
public final class CibaGrant {
    public static final GrantType TYPE =
            new GrantType("urn:openid:params:grant-type:ciba", "ciba", GrantType.Clients.CONFIDENTIAL);

    private CibaGrant() {}

    public static GrantHandler handler(Sealer sealer, TokenResolver resolver, Issuer issuer) {
        return new PollingGrant("auth_req_id", Sealer.Purpose.AUTH_REQ_ID, sealer, resolver, issuer);
    }
}
