package dev.jeton.gateway.browser.upstream;

import com.google.protobuf.ByteString;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.realm.Upstream;
import dev.jeton.gateway.token.format.References;
import dev.jeton.gateway.token.log.GrantSearch;
import dev.jeton.schemas.internal.Holder;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** The names that an upstream provider has for a user and a session, as the keyed hashes that grants are indexed by. Thread-safe. */
public record Aliases(References references) {
    /** The claims that a provider may later name a user or a session by. */
    public enum Kind {
        SUB,
        SID,
        EMAIL
    }

    List<ByteString> of(UpstreamUser user, Upstream upstream, Realm realm) {
        Map<String, Object> claims = user.claims();
        return Stream.of(Kind.values())
                // Anyone can claim another's address at some providers.
                .filter(kind -> kind != Kind.EMAIL || Boolean.TRUE.equals(claims.get("email_verified")))
                .flatMap(kind -> Stream.ofNullable(claims.get(kind.name().toLowerCase(Locale.ROOT)))
                        .map(value -> of(kind, value.toString(), upstream, realm)))
                .toList();
    }

    /** Those who have this alias. */
    public Holder holder(Kind kind, String value, Upstream upstream, Realm realm) {
        return GrantSearch.ofAlias(realm.name(), of(kind, value, upstream, realm));
    }

    private ByteString of(Kind kind, String value, Upstream upstream, Realm realm) {
        String spelling = kind == Kind.EMAIL ? value.toLowerCase(Locale.ROOT) : value;
        return references
                .idOfName("alias", realm.name(), upstream.id(), kind.name(), spelling)
                .bytes();
    }
}
