package dev.jeton.gateway.config;

import com.unboundid.ldap.sdk.DN;
import com.unboundid.ldap.sdk.Filter;
import com.unboundid.ldap.sdk.LDAPException;
import com.unboundid.ldap.sdk.LDAPURL;
import dev.jeton.gateway.config.yaml.Section;
import dev.jeton.gateway.config.yaml.Value;
import dev.jeton.gateway.realm.RedirectUris;
import dev.jeton.gateway.realm.directory.DirectorySettings;
import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** Reads a realm's {@code ldap}. */
final class DirectoryReader {
    private static final List<String> KEYS = List.of(
            "url",
            "startTls",
            "caFile",
            "bindDn",
            "bindPassword",
            "timeout",
            "poolSize",
            "baseDn",
            "usernameAttribute",
            "userFilter",
            "claims",
            "groupBaseDn",
            "groupNameAttribute",
            "nestedGroups");
    private static final Map<String, String> USUAL_CLAIMS =
            Map.of("email", "mail", "name", "cn", "given_name", "givenName", "family_name", "sn");
    private static final Pattern ATTRIBUTE = Pattern.compile("[A-Za-z][A-Za-z0-9;-]*+");
    private static final Pattern PASSWORD_ATTRIBUTE = Pattern.compile("(?i)userPassword|unicodePwd|authPassword");
    private static final int MAX_POOL = 64;

    private DirectoryReader() {}

    static DirectorySettings read(Value value) {
        Section section = new Section(value, KEYS);
        List<DirectorySettings.Server> servers = section.require("url").items().stream()
                .map(url -> server(url, section.flag("startTls")))
                .toList();
        if (servers.isEmpty()) {
            throw section.require("url").error("it names no server. Add one, such as ldaps://directory.example.");
        }
        return new DirectorySettings(
                servers,
                Formats.authorities(section, "caFile"),
                account(section),
                section.get("timeout")
                        .map(given -> Formats.duration(given, Duration.ofSeconds(1), Duration.ofSeconds(3)))
                        .orElse(Duration.ofSeconds(2)),
                section.get("poolSize")
                        .map(given -> Formats.count(given, MAX_POOL))
                        .orElse(8),
                users(section),
                groups(section).orElse(null));
    }

    private static DirectorySettings.Server server(Value value, boolean startTls) {
        LDAPURL url;
        try {
            url = new LDAPURL(value.text().strip());
        } catch (LDAPException e) {
            throw value.error("expected a URL such as ldaps://directory.example. Write several as a list.");
        }
        if (!url.hostProvided()
                || url.baseDNProvided()
                || !url.getScheme().matches("ldaps?")
                || !url.getHost().matches("[\\w.:-]++")) {
            throw value.error("expected ldaps:// or ldap://, a host, and perhaps a port. The rest goes into baseDn.");
        }
        DirectorySettings.Security security =
                startTls ? DirectorySettings.Security.START_TLS : DirectorySettings.Security.NONE;
        if (url.getScheme().equals("ldaps")) {
            security = DirectorySettings.Security.LDAPS;
        }
        String host = url.getHost().contains(":") ? "[" + url.getHost() + "]" : url.getHost();
        if (security == DirectorySettings.Security.NONE && !RedirectUris.isLoopbackHost(host)) {
            throw value.error(
                    "users' passwords would cross the network in the clear. Use ldaps://, or add startTls: true. Plain LDAP is for loopback alone.");
        }
        return new DirectorySettings.Server(url.getHost(), url.getPort(), security);
    }

    // Active Directory takes user@domain as well as a DN, so the name is not checked.
    private static DirectorySettings.Account account(Section section) {
        if (section.get("bindDn").isEmpty() && section.get("bindPassword").isEmpty()) {
            return new DirectorySettings.Account("", "");
        }
        String password = section.require("bindPassword").text();
        if (password.isEmpty()) {
            throw section.require("bindPassword").error("it is empty. Give a value, or remove it and bindDn.");
        }
        return new DirectorySettings.Account(section.require("bindDn").text().strip(), password);
    }

    private static DirectorySettings.Users users(Section section) {
        List<String> names = section.list("usernameAttribute").stream()
                .map(DirectoryReader::attribute)
                .toList();
        Map<String, DirectorySettings.Mapping> claims = new LinkedHashMap<>();
        if (section.get("claims").isEmpty()) {
            USUAL_CLAIMS.forEach(
                    (claim, attribute) -> claims.put(claim, new DirectorySettings.Mapping(attribute, false)));
        }
        section.entries("claims").forEach((claim, from) -> {
            if (from.items().size() != 1) {
                throw from.error("expected one attribute: mail for its first value, or [mail] for a list of all.");
            }
            claims.put(
                    Formats.claimName(claim, from),
                    new DirectorySettings.Mapping(attribute(from.items().get(0)), !from.isText()));
        });
        return new DirectorySettings.Users(
                dn(section.require("baseDn")),
                names.isEmpty() ? List.of("uid") : names,
                section.get("userFilter")
                        .map(DirectoryReader::filter)
                        .orElse(Filter.createPresenceFilter("objectClass")),
                Collections.unmodifiableMap(claims));
    }

    private static Optional<DirectorySettings.Groups> groups(Section section) {
        if (section.get("groupNameAttribute").isPresent()
                || section.get("nestedGroups").isPresent()) {
            section.require("groupBaseDn");
        }
        return section.get("groupBaseDn")
                .map(base -> new DirectorySettings.Groups(
                        dn(base),
                        section.get("groupNameAttribute")
                                .map(DirectoryReader::attribute)
                                .orElse("cn"),
                        section.flag("nestedGroups")));
    }

    private static String dn(Value value) {
        String dn = value.text().strip();
        if (dn.isEmpty() || !DN.isValidDN(dn)) {
            throw value.error(
                    "this is not a DN. Write it as ou=people,dc=example,dc=com, in quotes if it is inside {...}.");
        }
        return dn;
    }

    private static String attribute(Value value) {
        String name = value.text().strip();
        if (!ATTRIBUTE.matcher(name).matches()) {
            throw value.error("expected an attribute's name, such as uid or mail.");
        }
        if (PASSWORD_ATTRIBUTE.matcher(name).lookingAt()) {
            throw value.error("a password must not reach a token. Choose another attribute.");
        }
        return name;
    }

    private static Filter filter(Value value) {
        // Other servers put the typed name there, and here it would quietly match nobody.
        if (value.text().contains("{0}") || value.text().contains("%s")) {
            throw value.error("it takes no placeholder. Jeton adds the search for usernameAttribute by itself.");
        }
        try {
            return Filter.create(value.text().strip());
        } catch (LDAPException e) {
            throw value.error("this is not an LDAP filter. Write one such as (objectClass=person).");
        }
    }
}
