package dev.jeton.gateway.oauth.polling;

import dev.jeton.gateway.authentication.client.ClientRequest;
import dev.jeton.gateway.browser.page.ConsentPage;
import dev.jeton.gateway.oauth.details.AuthorizationDetails;
import dev.jeton.gateway.oauth.grant.RequestedAccess;
import dev.jeton.gateway.realm.Client;
import dev.jeton.gateway.realm.GrantType;
import dev.jeton.gateway.realm.claims.Identity;
import dev.jeton.gateway.token.format.Access;
import dev.jeton.gateway.token.format.Audience;
import dev.jeton.gateway.token.identity.ClaimMapper;
import dev.jeton.http.ErrorCode;
import dev.jeton.http.Parameters;
import dev.jeton.schemas.internal.DeviceRequest;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;

/** A request that waits for a user's answer. */
public record PendingRequest(DeviceRequest asked, Client client) {
    /** Checks what a client asks for, and chooses where the answer will be stored. */
    public static DeviceRequest read(Parameters parameters, ClientRequest request, String answer, Duration lifetime) {
        Access access = RequestedAccess.ofSignIn(request.realm(), request.client(), parameters);
        return DeviceRequest.newBuilder()
                .setClientId(request.client().id())
                .addAllScopes(access.scopes())
                .addAllResources(access.audience().resources())
                .setTerms(AuthorizationDetails.askedIn(parameters, request.realm(), request.client())
                        .toTerms())
                .setAnswer(answer)
                .setExpiresAtMs(request.nowMs() + lifetime.toMillis())
                .build();
    }

    /** Refuses a user whom the client's condition does not admit. */
    public void admit(Identity user, GrantType type) {
        ClaimMapper.refusalOf(
                        ClaimMapper.inputOf(
                                Optional.of(user), client, question().access(), type, Map.of()),
                        client,
                        ErrorCode.ACCESS_DENIED)
                .ifPresent(refusal -> {
                    throw refusal;
                });
    }

    public ConsentPage.Asked question() {
        return new ConsentPage.Asked(
                client, new Access(asked.getScopesList(), Audience.of(asked.getResourcesList())), asked.getTerms());
    }
}
