package dev.jeton.gateway.config;

import dev.jeton.gateway.config.yaml.Section;
import dev.jeton.gateway.config.yaml.Value;
import dev.jeton.gateway.realm.BrowserPolicy;
import dev.jeton.gateway.realm.Protection;
import dev.jeton.gateway.realm.RedirectUris;
import dev.jeton.gateway.realm.ResponseType;
import java.net.URI;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;

/** Reads how a client deals with browsers. */
final class BrowserReader {
    static final List<String> KEYS = List.of(
            "name",
            "redirectUris",
            "postLogoutRedirectUris",
            "backchannelLogoutUri",
            "allowedOrigins",
            "requestUris",
            "responseTypes",
            "skipConsent",
            "requirePushedRequests",
            "claimsInIdToken");

    private BrowserReader() {}

    static BrowserPolicy read(String id, Section section, boolean isPublic, Protection protection) {
        // A web app's localhost:3000 is a developer's server, and a public client's may be a native app's last port.
        RedirectUris.AnyPort anyPort =
                isPublic ? RedirectUris.AnyPort.LOOPBACK_AND_LOCALHOST : RedirectUris.AnyPort.LOOPBACK;
        return new BrowserPolicy(
                section.get("name").map(Value::text).orElse(id),
                new RedirectUris(
                        section.list("redirectUris").stream()
                                .map(Formats::redirectUri)
                                .toList(),
                        anyPort),
                new RedirectUris(
                        section.list("postLogoutRedirectUris").stream()
                                .map(Formats::redirectUri)
                                .toList(),
                        anyPort),
                section.get("backchannelLogoutUri").map(BrowserReader::logoutUri),
                section.list("allowedOrigins").stream().map(Formats::origin).collect(Collectors.toUnmodifiableSet()),
                section.list("requestUris").stream()
                        .map(value -> URI.create(
                                Formats.fetchableUrl(value).toString().split("#", 2)[0]))
                        .collect(Collectors.toUnmodifiableSet()),
                section.get("responseTypes").isEmpty()
                        ? Set.of(ResponseType.CODE)
                        : section.list("responseTypes").stream()
                                .map(value -> responseType(value, protection))
                                .collect(Collectors.toUnmodifiableSet()),
                section.flag("skipConsent"),
                protection.isFapi2() || section.flag("requirePushedRequests"),
                section.flag("claimsInIdToken"));
    }

    // OpenID Connect Back-Channel Logout 2.2.
    private static URI logoutUri(Value value) {
        URI uri = Formats.fetchableUrl(value);
        if (uri.getRawFragment() != null || uri.getRawUserInfo() != null || uri.getPort() > 0xffff) {
            throw value.error("it can have no fragment and no user, and needs a real port.");
        }
        return uri;
    }

    private static ResponseType responseType(Value value, Protection protection) {
        ResponseType type = ResponseType.parse(value.text().toLowerCase(Locale.ROOT))
                .orElseThrow(
                        () -> value.error(
                                "expected code, id_token, token, or several of them with spaces between, as in [code, code id_token]."));
        if (type.hasTokens() && protection.isFapi2()) {
            throw value.error("the profile fapi2 allows code alone.");
        }
        if (type.token() && protection.constraint() != Protection.SenderConstraint.OPTIONAL_DPOP) {
            throw value.error(
                    "an access token from the authorization endpoint cannot be bound, and this client's must be.");
        }
        return type;
    }
}
