package dev.jeton.system.identity;

import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import com.unboundid.ldap.listener.InMemoryDirectoryServer;
import com.unboundid.ldap.listener.InMemoryDirectoryServerConfig;
import com.unboundid.ldap.listener.InMemoryListenerConfig;
import com.unboundid.ldap.sdk.Attribute;
import com.unboundid.ldap.sdk.DN;
import com.unboundid.ldap.sdk.LDAPException;
import com.unboundid.ldap.sdk.Modification;
import com.unboundid.ldap.sdk.ModificationType;
import com.unboundid.ldap.sdk.RDN;
import dev.jeton.system.harness.Node;
import dev.jeton.system.harness.Product;
import dev.jeton.system.support.AdminApi;
import dev.jeton.system.support.Answer;
import dev.jeton.system.support.App;
import dev.jeton.system.support.Certificate;
import dev.jeton.system.support.Realms;
import dev.jeton.system.support.Shared;
import dev.jeton.system.support.Signer;
import dev.jeton.system.support.Stub;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The server of {@code company/jeton.yaml}, with the SDK's in-memory directory and a stand-in for a cluster's API server.
 * It starts when first wanted, and ends with the test run.
 */
public final class Company {
    static final String CLUSTER_TOKEN = "the-pods-own-token";
    private static Company instance;

    final InMemoryDirectoryServer ldap;
    final Node node;
    /** It takes connections, and never answers. */
    private final ServerSocket silent = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());

    private Company() throws Exception {
        Path folder = Shared.folder("company");
        Certificate certificate = Certificate.create(folder);
        ldap = directory(certificate);
        Stream.of("logo.svg", "login.css", "nl.properties")
                .forEach(name -> Product.write(folder.resolve(name), Realms.resource("/company/" + name)));
        Product.write(folder.resolve("cluster.token"), CLUSTER_TOKEN + "\n");
        node = Realms.embedded(
                folder,
                Realms.resource("/company/jeton.yaml")
                        .replace("${LDAP_PORT}", "" + ldap.getListenPort("plain"))
                        .replace("${LDAPS_PORT}", "" + ldap.getListenPort("tls"))
                        .replace("${SILENT_PORT}", "" + silent.getLocalPort())
                        .replace("${DEAD_PORT}", "" + Product.freePort())
                        .replace(
                                "${CLUSTER}",
                                "https://127.0.0.1:"
                                        + cluster(certificate).getAddress().getPort()));
        add("alice", "staff", "finance");
        node.start().awaitReady();
    }

    static synchronized Company get() {
        try {
            if (instance == null) {
                instance = new Company();
            }
            return instance;
        } catch (Exception e) {
            throw new AssertionError(e);
        }
    }

    public static Node server() {
        return get().node;
    }

    App app(String realm, String client) {
        return new App(node, realm, client);
    }

    Map<String, Object> claimsOf(String realm, String token) {
        return app(realm, "api").introspect(token).json();
    }

    /** Adds a user with the tests' password, and returns the entry's DN. */
    String add(String uid, String... groups) throws LDAPException {
        String dn = new DN(new RDN("uid", uid), new DN("ou=people,dc=example,dc=com")).toString();
        ldap.add(
                dn,
                new Attribute("objectClass", "inetOrgPerson"),
                new Attribute("uid", uid),
                new Attribute("cn", "Name of " + uid),
                new Attribute("mail", uid + "@corp.example"),
                new Attribute("userPassword", Realms.PASSWORD));
        for (String group : groups) {
            join(dn, group);
        }
        return dn;
    }

    void join(String member, String group) throws LDAPException {
        String dn = new DN(new RDN("cn", group), new DN("ou=groups,dc=example,dc=com")).toString();
        if (ldap.entryExists(dn)) {
            ldap.modify(dn, new Modification(ModificationType.ADD, "member", member));
        } else {
            ldap.add(
                    dn,
                    new Attribute("objectClass", "groupOfNames"),
                    new Attribute("cn", group),
                    new Attribute("member", member));
        }
    }

    /** The exact reason of the refusal, which only the operator sees. */
    String reasonOf(Answer refused) {
        return AdminApi.of(node, "root")
                .get("/refusals/" + refused.header("Jeton-Error-Id"))
                .text("reason");
    }

    private static InMemoryDirectoryServer directory(Certificate certificate) throws Exception {
        InMemoryDirectoryServerConfig config = new InMemoryDirectoryServerConfig("dc=example,dc=com");
        InetAddress loopback = InetAddress.getLoopbackAddress();
        config.setListenerConfigs(
                InMemoryListenerConfig.createLDAPConfig(
                        "plain",
                        loopback,
                        Product.freePort(),
                        certificate.serving().getSocketFactory()),
                InMemoryListenerConfig.createLDAPSConfig(
                        "tls",
                        loopback,
                        Product.freePort(),
                        certificate.serving().getServerSocketFactory(),
                        null));
        config.addAdditionalBindCredentials("cn=jeton,dc=example,dc=com", Realms.SECRET);
        // So that entries can have the attributes of Active Directory.
        config.setSchema(null);
        InMemoryDirectoryServer server = new InMemoryDirectoryServer(config);
        for (String dn : List.of("dc=example,dc=com", "ou=people,dc=example,dc=com", "ou=groups,dc=example,dc=com")) {
            server.add(dn, new Attribute("objectClass", "top"));
        }
        server.startListening();
        return server;
    }

    // As Kubernetes does, it wants a token, and serves its keys under their own media type alone.
    private static HttpsServer cluster(Certificate certificate) throws IOException {
        HttpsServer server = HttpsServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.setHttpsConfigurator(new HttpsConfigurator(certificate.serving()));
        server.createContext("/openid/v1/jwks", exchange -> {
            boolean allowed = ("Bearer " + CLUSTER_TOKEN)
                            .equals(exchange.getRequestHeaders().getFirst("Authorization"))
                    && exchange.getRequestHeaders().getFirst("Accept").contains("application/jwk-set+json");
            Stub.answer(exchange, allowed ? 200 : 403, allowed ? Signer.KNOWN.jwks() : "");
        });
        server.start();
        return server;
    }
}
