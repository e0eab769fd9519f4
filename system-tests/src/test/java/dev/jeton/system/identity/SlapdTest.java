package dev.jeton.system.identity;

import static org.assertj.core.api.Assertions.assertThat;

import com.unboundid.ldap.sdk.Attribute;
import com.unboundid.ldap.sdk.DN;
import com.unboundid.ldap.sdk.LDAPConnection;
import com.unboundid.ldap.sdk.Modification;
import com.unboundid.ldap.sdk.ModificationType;
import com.unboundid.ldap.sdk.RDN;
import dev.jeton.system.harness.Child;
import dev.jeton.system.harness.Node;
import dev.jeton.system.harness.Product;
import dev.jeton.system.support.App;
import dev.jeton.system.support.Certificate;
import dev.jeton.system.support.OwnServers;
import dev.jeton.system.support.Pair;
import dev.jeton.system.support.Processes;
import dev.jeton.system.support.Realms;
import dev.jeton.system.support.Shared;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Debian's OpenLDAP, with a schema, hashed passwords, a password policy, and TLS as a condition. */
@Tag("interop")
@OwnServers
class SlapdTest {
    private static final String PEOPLE = "ou=people,dc=example,dc=com";
    private static final String ODD_NAME = "O'Brien, (x)*\\+";
    private static final String SLAPD = """
            include /etc/ldap/schema/core.schema
            include /etc/ldap/schema/cosine.schema
            include /etc/ldap/schema/nis.schema
            include /etc/ldap/schema/inetorgperson.schema
            modulepath /usr/lib/ldap
            moduleload back_mdb
            moduleload ppolicy
            TLSCertificateFile certificate.pem
            TLSCertificateKeyFile sec1.pem
            security tls=1
            allow bind_anon_dn
            database mdb
            directory .
            suffix dc=example,dc=com
            rootdn cn=root,dc=example,dc=com
            rootpw %s
            overlay ppolicy
            ppolicy_hash_cleartext
            access to attrs=userPassword by anonymous auth
            access to * by dn=cn=jeton,dc=example,dc=com read
            """.formatted(Realms.SECRET);
    private static final String JETON = """
            realms:
              ldaps: &realm
                idTokenAlgorithm: ES256
                userClaims: [groups, email]
                clients:
                  app: {secret: "${SECRET}", grantTypes: [password, refresh_token]}
                ldap: &ldap
                  url: ldaps://127.0.0.1:%d
                  caFile: certificate.pem
                  bindDn: cn=jeton,dc=example,dc=com
                  bindPassword: ${SECRET}
                  baseDn: ou=people,dc=example,dc=com
                  groupBaseDn: dc=example,dc=com
              start-tls: {<<: *realm, tokenStorage: client-side, ldap: {<<: *ldap, url: "ldap://127.0.0.1:%d", startTls: true}}
            """;

    @RegisterExtension
    final Processes processes = new Processes();

    private final Path folder = Shared.folder("slapd");
    private final int plainPort = Product.freePort();
    private final int tlsPort = Product.freePort();

    @Test
    void userSignsInWithGroupsAndRefreshesUntilLockedOrDeleted() throws Exception {
        Certificate certificate = Certificate.create(folder);
        Product.write(folder.resolve("slapd.conf"), SLAPD);
        // GnuTLS cannot read the JDK's form of an EC key.
        assertThat(new Child(List.of("openssl", "ec", "-in", "key.pem", "-out", "sec1.pem"), Map.of(), folder)
                        .awaitExit())
                .isZero();
        processes
                .own(new Child(
                        List.of(
                                "/usr/sbin/slapd",
                                "-f",
                                "slapd.conf",
                                "-d",
                                "none",
                                "-h",
                                "ldap://127.0.0.1:" + plainPort + " ldaps://127.0.0.1:" + tlsPort),
                        Map.of(),
                        folder))
                .awaitOutput("slapd starting");
        Node jeton = processes
                .own(Realms.embedded(folder, JETON.formatted(tlsPort, plainPort)))
                .start()
                .awaitReady();
        List<App> apps = List.of(new App(jeton, "ldaps", "app"), new App(jeton, "start-tls", "app"));

        try (LDAPConnection root = new LDAPConnection(
                certificate.trusting().getSocketFactory(),
                "127.0.0.1",
                tlsPort,
                "cn=root,dc=example,dc=com",
                Realms.SECRET)) {
            String dn = fill(root);
            Map<App, String> refreshTokens = new HashMap<>();
            for (App app : apps) {
                app.tryLogIn(ODD_NAME, "wrong").assertError(400, "invalid_grant");
                app.tryLogIn("O*", Realms.PASSWORD).assertError(400, "invalid_grant");
                Pair tokens = app.refresh(
                                app.logIn(ODD_NAME.toUpperCase(Locale.ROOT)).refresh())
                        .tokens();
                assertThat(app.introspect(tokens.access()).json())
                        .containsAllEntriesOf(Map.of(
                                "subname", ODD_NAME, "email", "o@corp.example", "groups", List.of("R&D (EU)", "unix")));
                refreshTokens.put(app, tokens.refresh());
            }

            root.modify(dn, new Modification(ModificationType.ADD, "pwdAccountLockedTime", "000001010000Z"));
            refreshTokens.forEach((app, token) -> app.refresh(token).assertError(400, "invalid_grant"));
            root.modify(dn, new Modification(ModificationType.DELETE, "pwdAccountLockedTime"));
            refreshTokens.replaceAll((app, token) -> app.refresh(token).tokens().refresh());
            root.delete(dn);
            refreshTokens.forEach((app, token) -> app.refresh(token).assertError(400, "invalid_grant"));
        }
    }

    private static String fill(LDAPConnection root) throws Exception {
        String dn = new DN(new RDN("uid", ODD_NAME), new DN(PEOPLE)).toString();
        root.add("dn: dc=example,dc=com", "objectClass: domain", "dc: example");
        root.add("dn: " + PEOPLE, "objectClass: organizationalUnit", "ou: people");
        root.add(
                "dn: cn=jeton,dc=example,dc=com",
                "objectClass: person",
                "cn: jeton",
                "sn: jeton",
                "userPassword: " + Realms.SECRET);
        root.add(
                dn,
                new Attribute("objectClass", "inetOrgPerson"),
                new Attribute("uid", ODD_NAME),
                new Attribute("cn", "O"),
                new Attribute("sn", "O"),
                new Attribute("mail", "o@corp.example"),
                new Attribute("userPassword", Realms.PASSWORD));
        root.add("dn: cn=R&D (EU),dc=example,dc=com", "objectClass: groupOfNames", "cn: R&D (EU)", "member: " + dn);
        root.add(
                "dn: cn=unix,dc=example,dc=com",
                "objectClass: posixGroup",
                "cn: unix",
                "gidNumber: 1",
                "memberUid: " + ODD_NAME);
        return dn;
    }
}
