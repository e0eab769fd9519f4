package dev.jeton.gateway.realm.directory;

import com.unboundid.ldap.sdk.FailoverServerSet;
import com.unboundid.ldap.sdk.LDAPConnectionOptions;
import com.unboundid.ldap.sdk.LDAPConnectionPool;
import com.unboundid.ldap.sdk.LDAPException;
import com.unboundid.ldap.sdk.ServerSet;
import com.unboundid.ldap.sdk.SimpleBindRequest;
import com.unboundid.ldap.sdk.SingleServerSet;
import com.unboundid.ldap.sdk.StartTLSPostConnectProcessor;
import com.unboundid.util.ssl.HostNameSSLSocketVerifier;
import dev.jeton.gateway.crypto.Authorities;
import java.time.Duration;
import javax.net.ssl.SSLSocketFactory;

/** Makes the pool of connections to a directory's servers. It connects only when a connection is needed. */
final class Connections {
    /** So that no connection outlasts a firewall's memory of it. */
    private static final Duration MAX_AGE = Duration.ofMinutes(5);

    private Connections() {}

    static LDAPConnectionPool poolFor(DirectorySettings settings) throws LDAPException {
        SSLSocketFactory tls = Authorities.trusting(settings.authorities()).getSocketFactory();
        SimpleBindRequest account = new SimpleBindRequest(
                settings.account().dn(), settings.account().password());
        FailoverServerSet servers = new FailoverServerSet(settings.servers().stream()
                .<ServerSet>map(server -> new SingleServerSet(
                        server.host(),
                        server.port(),
                        server.security() == DirectorySettings.Security.LDAPS ? tls : null,
                        optionsFor(settings),
                        account,
                        server.security() == DirectorySettings.Security.START_TLS
                                ? new StartTLSPostConnectProcessor(tls)
                                : null))
                .toList());
        // Or every new connection would first wait for a server that hangs.
        servers.setReOrderOnFailover(true);
        LDAPConnectionPool pool = new LDAPConnectionPool(servers, account, 0, settings.poolSize(), null, false);
        pool.setRetryFailedOperationsDueToInvalidConnections(true);
        pool.setMaxConnectionAgeMillis(MAX_AGE.toMillis());
        return pool;
    }

    private static LDAPConnectionOptions optionsFor(DirectorySettings settings) {
        LDAPConnectionOptions options = new LDAPConnectionOptions();
        options.setConnectTimeoutMillis((int) settings.timeout().toMillis());
        options.setResponseTimeoutMillis(settings.timeout().toMillis());
        // The SDK does not compare a certificate with the host's name unless it is told to.
        options.setSSLSocketVerifier(new HostNameSSLSocketVerifier(true));
        options.setFollowReferrals(false);
        return options;
    }
}
