package dev.jeton.gateway.oauth.device;

import dev.jeton.gateway.oauth.grant.GrantHandler;
import dev.jeton.gateway.oauth.grant.Issuer;
import dev.jeton.gateway.oauth.polling.PollingGrant;
import dev.jeton.gateway.realm.GrantType;
import dev.jeton.gateway.token.TokenResolver;
import dev.jeton.gateway.token.format.Sealer;

/** The grant type with which a device polls (RFC 8628 3.4). */
public final class DeviceGrant {
    public static final GrantType TYPE =
            new GrantType("urn:ietf:params:oauth:grant-type:device_code", "device_code", GrantType.Clients.ANY);

    private DeviceGrant() {}

    public static GrantHandler handler(Sealer sealer, TokenResolver resolver, Issuer issuer) {
        return new PollingGrant("device_code", Sealer.Purpose.DEVICE_CODE, sealer, resolver, issuer);
    }
}
