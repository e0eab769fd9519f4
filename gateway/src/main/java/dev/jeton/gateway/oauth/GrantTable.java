package dev.jeton.gateway.oauth;

import dev.jeton.gateway.authentication.client.Assertions;
import dev.jeton.gateway.authentication.secret.Passwords;
import dev.jeton.gateway.browser.upstream.UpstreamAssertions;
import dev.jeton.gateway.oauth.ciba.CibaGrant;
import dev.jeton.gateway.oauth.clientcredentials.ClientCredentialsGrant;
import dev.jeton.gateway.oauth.code.CodeGrant;
import dev.jeton.gateway.oauth.device.DeviceGrant;
import dev.jeton.gateway.oauth.exchange.TokenExchangeGrant;
import dev.jeton.gateway.oauth.grant.GrantHandler;
import dev.jeton.gateway.oauth.grant.Issuer;
import dev.jeton.gateway.oauth.jwtbearer.JwtBearerGrant;
import dev.jeton.gateway.oauth.password.PasswordGrant;
import dev.jeton.gateway.oauth.refresh.RefreshGrant;
import dev.jeton.gateway.realm.GrantType;
import dev.jeton.gateway.token.TokenResolver;
import dev.jeton.gateway.token.format.Sealer;
import dev.jeton.gateway.token.identity.IdTokens;
import dev.jeton.gateway.token.log.GrantSearch;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Every grant type that Jeton has. The token endpoint, the configuration and the metadata all go by this table. */
public final class GrantTable {
    /** What a handler may be built from. Each takes only what it needs. */
    public record Services(
            Issuer issuer,
            TokenResolver resolver,
            Sealer sealer,
            IdTokens idTokens,
            Passwords passwords,
            Assertions assertions,
            UpstreamAssertions upstreamAssertions,
            GrantSearch grants) {}

    private record Row(GrantType type, Function<Services, GrantHandler> handler) {}

    private static final List<Row> ROWS = List.of(
            new Row(GrantType.CLIENT_CREDENTIALS, with -> new ClientCredentialsGrant(with.issuer())),
            new Row(
                    GrantType.AUTHORIZATION_CODE,
                    with -> new CodeGrant(with.resolver(), with.sealer(), with.issuer(), with.grants())),
            new Row(GrantType.REFRESH_TOKEN, with -> new RefreshGrant(with.resolver(), with.issuer())),
            new Row(GrantType.PASSWORD, with -> new PasswordGrant(with.passwords(), with.issuer())),
            new Row(DeviceGrant.TYPE, with -> DeviceGrant.handler(with.sealer(), with.resolver(), with.issuer())),
            new Row(CibaGrant.TYPE, with -> CibaGrant.handler(with.sealer(), with.resolver(), with.issuer())),
            new Row(
                    TokenExchangeGrant.TYPE,
                    with -> new TokenExchangeGrant(with.resolver(), with.idTokens(), with.issuer())),
            new Row(
                    JwtBearerGrant.TYPE,
                    with -> new JwtBearerGrant(with.assertions(), with.upstreamAssertions(), with.issuer())));

    private static final List<GrantType> TYPES = ROWS.stream().map(Row::type).toList();

    private GrantTable() {}

    public static List<GrantType> types() {
        return TYPES;
    }

    public static Map<GrantType, GrantHandler> handlers(Services services) {
        return ROWS.stream()
                .collect(Collectors.toUnmodifiableMap(
                        Row::type, row -> row.handler().apply(services)));
    }
}
