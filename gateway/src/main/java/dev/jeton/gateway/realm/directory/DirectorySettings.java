package dev.jeton.gateway.realm.directory;

import com.unboundid.ldap.sdk.Filter;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Where a realm's directory is, and how to read it.
 *
 * @param servers in the order in which they are tried
 * @param authorities the CAs to trust, or none for the JVM's
 * @param timeout for connecting to one server, and for each answer
 * @param groups null if users get no claim {@code groups}
 */
public record DirectorySettings(
        List<Server> servers,
        List<X509Certificate> authorities,
        Account account,
        Duration timeout,
        int poolSize,
        Users users,
        @Nullable Groups groups) {

    /** How a connection is protected. */
    public enum Security {
        LDAPS,
        START_TLS,
        /** For loopback alone. */
        NONE
    }

    public record Server(String host, int port, Security security) {
        @Override
        public String toString() {
            return host + ":" + port;
        }
    }

    /** Whom Jeton searches as. Both are empty for nobody. */
    public record Account(String dn, String password) {
        /** Never the password. */
        @Override
        public String toString() {
            return dn;
        }
    }

    /**
     * How users are found.
     *
     * @param nameAttributes those that a user may type. The first is the user's name
     * @param filter what an entry must match besides
     */
    public record Users(String baseDn, List<String> nameAttributes, Filter filter, Map<String, Mapping> claims) {}

    /** The attribute that a claim comes from. Unless the claim {@code isList}, it is the first value alone. */
    public record Mapping(String attribute, boolean isList) {}

    /** How a user's groups are found. With {@code nested}, Active Directory includes the groups that those are in. */
    public record Groups(String baseDn, String nameAttribute, boolean nested) {}
}
