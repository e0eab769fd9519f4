package dev.jeton.gateway.admin;

import dev.jeton.gateway.admin.refusal.Reasons;
import dev.jeton.gateway.http.Request;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.token.TokenResolver;
import dev.jeton.gateway.token.format.PresentedToken;
import dev.jeton.gateway.token.log.EventJson;
import dev.jeton.gateway.token.region.Regions;
import dev.jeton.http.ErrorCode;
import dev.jeton.schemas.internal.Status;
import dev.jeton.state.id.GrantId;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/** Says of any token what it is, and exactly why it is or is not active, which introspection never does. */
public record Inspector(TokenResolver resolver) implements Administrators.JsonAnswering {
    @Override
    public CompletableFuture<Map<String, Object>> handle(Administrators.Administrator caller, Request request) {
        if (!(request.http().json().get("token") instanceof String token)) {
            throw ErrorCode.INVALID_REQUEST.because(
                    "missing_parameter", "The member token is missing, or is not a text.");
        }
        String bare = token.strip().replaceFirst("(?i)^(Bearer|DPoP)\\s+", "");
        return resolver.resolve(bare, request, Regions.LookupScope.HOME_REGION_AT_ANY_LAG)
                .thenApply(presented -> {
                    Realm realm =
                            request.settings().realms().get(presented.grant().getRealm());
                    if (realm == null || !caller.administers(realm.name())) {
                        return verdict(Status.UNKNOWN);
                    }
                    Map<String, Object> json = verdict(presented.status());
                    json.put("realm", realm.name());
                    json.put("grantId", GrantId.of(presented.grant()).toString());
                    json.put("token", EventJson.of(presented.token()));
                    if (presented.isOAuthToken()) {
                        json.put("claims", presented.claims(realm, request.nowMs()));
                    }
                    return json;
                });
    }

    private static Map<String, Object> verdict(Status status) {
        Map<String, Object> json = new LinkedHashMap<>();
        json.put("active", status == Status.OK);
        json.put("reason", PresentedToken.reasonOf(status));
        json.put(
                "explanation",
                switch (status) {
                    case OK -> "It has not expired, and nothing has revoked it.";
                    case UNKNOWN ->
                        "It is not an access or refresh token of this realm, or was altered, or its key is withdrawn. A reference is also forgotten once it has expired.";
                    default -> Reasons.explain(PresentedToken.reasonOf(status));
                });
        return json;
    }
}
