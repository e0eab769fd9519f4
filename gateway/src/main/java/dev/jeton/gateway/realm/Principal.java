package dev.jeton.gateway.realm;

import dev.jeton.schemas.events.CutOff;
import java.util.Locale;

/** A client or a user of a realm, by name. */
public record Principal(String realm, Kind kind, String name) {
    /** The two may share a name. */
    public enum Kind {
        CLIENT,
        USER
    }

    public static Principal client(String realm, String id) {
        return new Principal(realm, Kind.CLIENT, id);
    }

    public static Principal user(String realm, String name) {
        return new Principal(realm, Kind.USER, name);
    }

    /** The cut-off that revokes its tokens, without a time. */
    public CutOff cutOff() {
        CutOff.Builder cutOff = CutOff.newBuilder().setRealm(realm);
        return (kind == Kind.CLIENT ? cutOff.setClientId(name) : cutOff.setUser(name)).build();
    }

    @Override
    public String toString() {
        return kind.name().toLowerCase(Locale.ROOT) + " " + name + " of the realm " + realm;
    }
}
