package dev.jeton.gateway.config;

import dev.jeton.gateway.config.yaml.Section;
import dev.jeton.gateway.config.yaml.Value;
import dev.jeton.gateway.oauth.exchange.TokenExchangeGrant;
import dev.jeton.gateway.oauth.jwtbearer.JwtBearerGrant;
import dev.jeton.gateway.realm.Delegation;
import dev.jeton.gateway.realm.GrantType;
import dev.jeton.gateway.realm.PublicKeys;
import dev.jeton.gateway.realm.SignIn;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** Reads when a client may get tokens for users who are not there. Nothing is allowed unless it is written down. */
final class DelegationReader {
    static final List<String> KEYS = List.of(
            "tokenExchange", "assertionIssuers", "identityAssertionsFrom", "mayAct", "backchannelNotificationUri");

    private DelegationReader() {}

    static Delegation read(Section client, Set<GrantType> grantTypes, boolean confidential) {
        if (grantTypes.contains(TokenExchangeGrant.TYPE)) {
            client.require("tokenExchange");
        }
        if (!confidential && client.get("identityAssertionsFrom").isPresent()) {
            throw client.require("identityAssertionsFrom")
                    .error("a public client cannot use identity assertions. Give it a secret.");
        }
        if (grantTypes.contains(JwtBearerGrant.TYPE)
                && client.get("identityAssertionsFrom").isEmpty()) {
            client.require("assertionIssuers");
        }
        return new Delegation(
                client.get("tokenExchange").map(DelegationReader::exchange).orElse(Delegation.Exchange.NONE),
                client.list("assertionIssuers").stream()
                        .map(DelegationReader::issuer)
                        .toList(),
                client.texts("identityAssertionsFrom"),
                client.get("mayAct").map(DelegationReader::mayAct),
                client.get("backchannelNotificationUri").map(Formats::fetchableUrl));
    }

    // As AM has it: one name as a text, and several as a list.
    private static Map<String, Object> mayAct(Value value) {
        Section section = new Section(value, List.of("clientId", "sub"));
        if (section.list("clientId").isEmpty()) {
            throw section.error("it names no client. Add clientId, with those that may exchange the tokens.");
        }
        Map<String, Object> claim = new TreeMap<>();
        Map.of("clientId", "client_id", "sub", "sub").forEach((key, member) -> {
            List<String> names = section.list(key).stream().map(Value::text).toList();
            if (!names.isEmpty()) {
                claim.put(member, names.size() == 1 ? names.get(0) : names);
            }
        });
        return Collections.unmodifiableMap(claim);
    }

    private static Delegation.Exchange exchange(Value value) {
        Section section = new Section(
                value,
                List.of(
                        "fromClients",
                        "knownAs",
                        "audiences",
                        "impersonate",
                        "delegate",
                        "allowUnbound",
                        "idTokens",
                        "idTokenScopes"));
        section.require("fromClients");
        if (!section.flag("impersonate") && !section.flag("delegate")) {
            throw section.error("it allows nothing. Set impersonate, delegate or both to true.");
        }
        return new Delegation.Exchange(
                section.texts("fromClients"),
                section.texts("knownAs"),
                section.texts("audiences"),
                section.flag("impersonate"),
                section.flag("delegate"),
                section.flag("allowUnbound"),
                section.flag("idTokens"),
                section.get("idTokenScopes").isEmpty()
                        ? List.of(SignIn.OPENID)
                        : Formats.scopes(section.list("idTokenScopes")));
    }

    private static Delegation.AssertionIssuer issuer(Value value) {
        Section section = new Section(value, List.of("issuer", "jwks", "jwksUri", "users"));
        section.require("users");
        PublicKeys keys = Formats.publicKeys(section)
                .orElseThrow(() -> section.error("its keys are missing. Add jwks or jwksUri."));
        return new Delegation.AssertionIssuer(section.require("issuer").text(), keys, section.texts("users"));
    }
}
