package dev.jeton.gateway.token.log;

import dev.jeton.http.Traceparent;
import dev.jeton.schemas.events.Event;
import dev.jeton.schemas.events.Token;
import dev.jeton.state.id.Base64Url;
import dev.jeton.state.store.Retention;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** The JSON form of a fact, which is the same in {@code jeton events}, the admin API and the audit log. */
public final class EventJson {
    private static final DateTimeFormatter TIME =
            new DateTimeFormatterBuilder().appendInstant(3).toFormatter(Locale.ROOT);

    private EventJson() {}

    public static Map<String, Object> of(Event fact) {
        Map<String, Object> json = new LinkedHashMap<>();
        json.put("type", word(fact.getFactCase()));
        json.putAll(envelope(fact));
        switch (fact.getFactCase()) {
            case ISSUED -> json.put("tokens", tokens(fact.getIssued().getTokensList()));
            case REDEEMED -> {
                json.put("spent", Base64Url.encode(fact.getRedeemed().getSpent().getId()));
                json.put("tokens", tokens(fact.getRedeemed().getTokensList()));
            }
            case USE_WITHDRAWN ->
                json.put(
                        "spent",
                        Base64Url.encode(fact.getUseWithdrawn().getSpent().getId()));
            case TOKEN_REVOKED ->
                json.put("tokens", tokens(List.of(fact.getTokenRevoked().getToken())));
            case CUT_OFF -> json.put("until", time(fact.getCutOff().getUntilMs()));
            case CLIENT_CHANGED ->
                json.put(
                        "changes",
                        fact.getClientChanged().getKindsList().stream()
                                .map(EventJson::word)
                                .toList());
            case GRANT_REVOKED, HEARTBEAT, FACT_NOT_SET -> {}
        }
        return json;
    }

    /** Who, where, when and why. What does not apply is left out. */
    public static Map<String, Object> envelope(Event fact) {
        Map<String, Object> json = new LinkedHashMap<>();
        json.put("id", Base64Url.encode(fact.getId()));
        json.put("time", time(fact.getTimeMs()));
        json.put("region", fact.getRegion());
        json.put("realm", realmOf(fact));
        json.put("clientId", clientOf(fact));
        json.put(
                "subject",
                fact.hasCutOff() ? fact.getCutOff().getUser() : fact.getGrant().getUser());
        json.put("grantId", Base64Url.encode(fact.getGrant().getId()));
        json.put("exchangedFrom", Base64Url.encode(fact.getGrant().getParentId()));
        json.put("reason", word(fact.getCause()));
        json.put("actor", fact.getActor());
        json.put(Traceparent.NAME, fact.getTraceparent());
        json.values().removeIf(""::equals);
        return json;
    }

    public static Map<String, Object> of(Token token) {
        Map<String, Object> json = new LinkedHashMap<>();
        json.put("auditTrackingId", Base64Url.encode(token.getId()));
        json.put("kind", word(token.getKind()));
        json.put("storage", word(token.getStorage()).replace('_', '-'));
        json.put("grantType", token.getGrantType());
        json.put("scopes", token.getScopesList());
        json.put("expires", expiry(token.getExpiresAtMs()));
        json.values().removeIf(""::equals);
        return json;
    }

    public static String realmOf(Event fact) {
        return switch (fact.getFactCase()) {
            case CUT_OFF -> fact.getCutOff().getRealm();
            case CLIENT_CHANGED -> fact.getClientChanged().getRealm();
            default -> fact.getGrant().getRealm();
        };
    }

    public static String clientOf(Event fact) {
        return switch (fact.getFactCase()) {
            case CUT_OFF -> fact.getCutOff().getClientId();
            case CLIENT_CHANGED -> fact.getClientChanged().getClientId();
            default -> fact.getGrant().getClientId();
        };
    }

    public static String word(Enum<?> value) {
        return value.name().toLowerCase(Locale.ROOT);
    }

    public static String time(long ms) {
        return TIME.format(Instant.ofEpochMilli(ms));
    }

    public static String expiry(long ms) {
        return ms == Retention.NEVER ? "never" : time(ms);
    }

    private static List<Map<String, Object>> tokens(List<Token> tokens) {
        return tokens.stream().map(EventJson::of).toList();
    }
}
