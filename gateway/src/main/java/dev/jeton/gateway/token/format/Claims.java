package dev.jeton.gateway.token.format;

import static java.util.Objects.requireNonNullElse;

import com.nimbusds.jwt.JWTClaimsSet;
import dev.jeton.gateway.realm.JwtStyle;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.schemas.events.Grant;
import dev.jeton.schemas.events.Storage;
import dev.jeton.schemas.events.Token;
import dev.jeton.schemas.events.TokenKind;
import dev.jeton.state.id.GrantId;
import dev.jeton.state.id.TokenId;
import dev.jeton.state.store.Retention;
import java.text.ParseException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The claims of a token, in ForgeRock AM's dialect: written from a grant and a token, and read back into them. */
public final class Claims {
    /** Jeton's own, which no configuration may set. */
    public static final Set<String> RESERVED = Set.of(
            "sub",
            "subname",
            "cts",
            "auditTrackingId",
            "iss",
            "tokenName",
            "token_type",
            "authGrantId",
            "aud",
            "client_id",
            "nbf",
            "grant_type",
            "scope",
            "auth_time",
            "realm",
            "exp",
            "iat",
            "expires_in",
            "jti",
            "active",
            "user_id",
            "username",
            "access_token",
            "cnf",
            "act",
            "may_act",
            "azp",
            "nonce",
            "sid",
            "at_hash");

    private static final String ACCESS_TOKEN = "access_token";
    private static final String REFRESH_TOKEN = "refresh_token";

    private Claims() {}

    /** Only an access token gets the {@code configured} claims, and over them those that were {@code added} for it. */
    public static Map<String, Object> of(
            Realm realm, Grant grant, Token token, Map<String, Object> configured, Map<String, Object> added) {
        String id = TokenId.of(token).toString();
        long issuedAt = seconds(token.getIssuedAtMs());
        boolean access = token.getKind() == TokenKind.ACCESS_TOKEN;
        Map<String, Object> claims = new LinkedHashMap<>(32);
        claims.put("sub", subject(realm, grant));
        claims.put("subname", Subject.of(grant).name());
        claims.put("cts", token.getStorage() == Storage.CLIENT_SIDE ? "OAUTH2_STATELESS_GRANT" : "OAUTH2_GRANT_SET");
        claims.put("auditTrackingId", id);
        claims.put("iss", realm.issuer());
        claims.put("tokenName", access ? ACCESS_TOKEN : REFRESH_TOKEN);
        claims.put("token_type", typeOf(token));
        claims.put("authGrantId", GrantId.of(grant).toString());
        claims.put("aud", audience(grant, token));
        claims.put("client_id", grant.getClientId());
        claims.put("nbf", issuedAt);
        claims.put("grant_type", token.getGrantType());
        claims.put(
                "scope",
                realm.jwt().profile() == JwtStyle.Profile.RFC9068
                        ? String.join(" ", token.getScopesList())
                        : token.getScopesList());
        // 0 if it is not known, since a gateway of release one refuses a JWT without it.
        claims.put("auth_time", seconds(grant.getAuthTimeMs()));
        claims.put("realm", realm.path());
        claims.put("iat", issuedAt);
        if (token.getExpiresAtMs() != Retention.NEVER) {
            claims.put("exp", seconds(token.getExpiresAtMs()));
            claims.put("expires_in", seconds(token.getExpiresAtMs()) - issuedAt);
        }
        claims.put("jti", id);
        Binding.of(token).confirmation().ifPresent(confirmation -> claims.put("cnf", confirmation));
        if (token.getActorsCount() > 0) {
            claims.put("act", act(token.getActorsList()));
        }
        if (access) {
            claims.putAll(configured);
            claims.putAll(added);
        }
        return claims;
    }

    /** RFC 9449 5. */
    public static String typeOf(Token token) {
        return token.getDpopKey().isEmpty() ? "Bearer" : "DPoP";
    }

    /** RFC 8693 4.1: each actor holds the one before it. */
    public static Map<String, Object> act(List<String> actors) {
        return actors.size() == 1
                ? Map.of("sub", actors.get(0))
                : Map.of("sub", actors.get(0), "act", act(actors.subList(1, actors.size())));
    }

    /** Those in {@code act}, the current one first. */
    public static List<String> actorsIn(@Nullable Object claim) {
        List<String> actors = new ArrayList<>();
        for (Object act = claim; act instanceof Map<?, ?> actor; act = actor.get("act")) {
            actors.add(String.valueOf(actor.get("sub")));
        }
        return actors;
    }

    public static String subject(Realm realm, Grant grant) {
        if (realm.jwt().subjectFormat() == JwtStyle.SubjectFormat.PLAIN) {
            return Subject.of(grant).name();
        }
        return (Subject.of(grant).isUser() ? "(usr!" : "(age!")
                + Subject.of(grant).name() + ")";
    }

    /** The name in {@code (usr!name)}, or any other text as it is. */
    public static String userIn(String subject) {
        return subject.replaceFirst("\\A\\(usr!(.+)\\)\\z", "$1");
    }

    public static long seconds(long millis) {
        return millis / 1000;
    }

    private static Object audience(Grant grant, Token token) {
        return Audience.of(token.getAudiencesList()) instanceof Audience.Resources apis
                ? apis.resources()
                : grant.getClientId();
    }

    public static Grant readGrant(String realm, JWTClaimsSet claims) throws ParseException {
        String client = text(claims, "client_id");
        String name = text(claims, "subname");
        // By the token's own form: the realm's subjectFormat may have changed since.
        boolean forItself = name.equals(client) && !text(claims, "sub").equals("(usr!" + name + ")");
        return Grant.newBuilder()
                .setId(GrantId.parse(text(claims, "authGrantId"))
                        .orElseThrow(() -> missing("authGrantId"))
                        .bytes())
                .setRealm(realm)
                .setClientId(client)
                .setUser(forItself ? "" : name)
                .setAuthTimeMs(millis(claims, "auth_time"))
                .build();
    }

    public static Token readToken(TokenKind kind, JWTClaimsSet claims) throws ParseException {
        boolean endless = kind == TokenKind.REFRESH_TOKEN && claims.getClaim("exp") == null;
        boolean forClient = claims.getAudience().equals(List.of(text(claims, "client_id")));
        Binding binding = claims.getClaim("cnf") instanceof Map<?, ?> confirmation
                ? Binding.of(confirmation)
                : new Binding.Bearer();
        return binding.applyTo(Token.newBuilder())
                .setId(TokenId.parse(text(claims, "jti"))
                        .orElseThrow(() -> missing("jti"))
                        .bytes())
                .setKind(kind)
                .setStorage(Storage.CLIENT_SIDE)
                .setIssuedAtMs(millis(claims, "iat"))
                .setExpiresAtMs(endless ? Retention.NEVER : millis(claims, "exp"))
                .addAllScopes(scopes(claims))
                .addAllAudiences(forClient ? List.of() : claims.getAudience())
                .setGrantType(text(claims, "grant_type"))
                .addAllActors(actorsIn(claims.getClaim("act")))
                .build();
    }

    private static List<String> scopes(JWTClaimsSet claims) throws ParseException {
        if (claims.getClaim("scope") instanceof String words) {
            return words.isEmpty() ? List.of() : List.of(words.split(" "));
        }
        return requireNonNullElse(claims.getStringListClaim("scope"), List.of());
    }

    private static String text(JWTClaimsSet claims, String name) throws ParseException {
        return Optional.ofNullable(claims.getStringClaim(name)).orElseThrow(() -> missing(name));
    }

    private static long millis(JWTClaimsSet claims, String name) throws ParseException {
        return Optional.ofNullable(claims.getDateClaim(name))
                .orElseThrow(() -> missing(name))
                .toInstant()
                .toEpochMilli();
    }

    private static ParseException missing(String claim) {
        return new ParseException("no usable " + claim, 0);
    }
}
