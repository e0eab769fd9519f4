package dev.jeton.gateway.realm.directory;

import static java.util.Objects.requireNonNullElse;

import com.unboundid.ldap.sdk.Entry;
import com.unboundid.ldap.sdk.Filter;
import com.unboundid.ldap.sdk.LDAPConnection;
import com.unboundid.ldap.sdk.LDAPConnectionPool;
import com.unboundid.ldap.sdk.LDAPException;
import com.unboundid.ldap.sdk.LDAPSearchException;
import com.unboundid.ldap.sdk.ResultCode;
import com.unboundid.ldap.sdk.SearchRequest;
import com.unboundid.ldap.sdk.SearchResultEntry;
import com.unboundid.ldap.sdk.SearchScope;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The searches and binds for one directory. Thread-safe, and every method blocks. */
record DirectoryQueries(DirectorySettings settings, LDAPConnectionPool pool) {
    private static final Logger LOG = LoggerFactory.getLogger(DirectoryQueries.class);
    /** Active Directory's rule for a member of a member. */
    private static final String IN_CHAIN = "1.2.840.113556.1.4.1941";
    /** The ways in which servers say no to a user, as against having a fault of their own. */
    private static final Set<ResultCode> REFUSED = Set.of(
            ResultCode.INVALID_CREDENTIALS,
            ResultCode.INAPPROPRIATE_AUTHENTICATION,
            ResultCode.CONSTRAINT_VIOLATION,
            ResultCode.UNWILLING_TO_PERFORM,
            ResultCode.NO_SUCH_OBJECT);

    /** The one enabled user who has this value in one of these attributes. */
    Optional<DirectoryUser> find(String value, List<String> attributes, long nowMs) throws LDAPException {
        DirectorySettings.Users users = settings.users();
        // Built, and never parsed, so that nothing in the value is syntax.
        Filter named = Filter.createORFilter(attributes.stream()
                .map(attribute -> Filter.createEqualityFilter(attribute, value))
                .toList());
        SearchRequest search = new SearchRequest(
                users.baseDn(),
                SearchScope.SUB,
                Filter.createANDFilter(named, users.filter()),
                Stream.of(
                                users.nameAttributes().stream(),
                                users.claims().values().stream().map(DirectorySettings.Mapping::attribute),
                                AccountState.ATTRIBUTES.stream())
                        .flatMap(names -> names)
                        .distinct()
                        .toArray(String[]::new));
        search.setSizeLimit(2);
        List<SearchResultEntry> found = entriesOf(search);
        if (found.size() > 1) {
            LOG.warn(
                    "Two entries of the directory have the same name, so neither can sign in with it: {} and {}.",
                    found.get(0).getDN(),
                    found.get(1).getDN());
            return Optional.empty();
        }
        return found.stream()
                .filter(entry -> !AccountState.isDisabled(entry, nowMs))
                .findFirst()
                .flatMap(this::userOf);
    }

    DirectoryUser withGroups(DirectoryUser user) throws LDAPException {
        DirectorySettings.Groups groups = settings.groups();
        if (groups == null) {
            return user;
        }
        Filter hasUser = groups.nested()
                ? Filter.createExtensibleMatchFilter("member", IN_CHAIN, false, user.dn())
                : Filter.createORFilter(
                        Filter.createEqualityFilter("member", user.dn()),
                        Filter.createEqualityFilter("uniqueMember", user.dn()),
                        Filter.createEqualityFilter("memberUid", user.name()));
        Map<String, Object> claims = new LinkedHashMap<>(user.claims());
        claims.put(
                "groups",
                pool
                        .search(groups.baseDn(), SearchScope.SUB, hasUser, groups.nameAttribute())
                        .getSearchEntries()
                        .stream()
                        .map(group -> group.getAttributeValue(groups.nameAttribute()))
                        .filter(Objects::nonNull)
                        .distinct()
                        .sorted()
                        .toList());
        return new DirectoryUser(user.name(), user.dn(), user.entryId(), user.passwordStamp(), claims);
    }

    boolean binds(String dn, String password) throws LDAPException {
        // RFC 4513 5.1.2: without a password, a bind succeeds as nobody.
        if (password.isEmpty()) {
            return false;
        }
        LDAPConnection connection = pool.getConnection();
        try {
            connection.bind(dn, password);
            return true;
        } catch (LDAPException e) {
            if (REFUSED.contains(e.getResultCode())) {
                return false;
            }
            connection.close();
            throw e;
        } finally {
            release(connection);
        }
    }

    // The connection is the user's now, or nobody's, so it must become Jeton's again before it searches.
    private void release(LDAPConnection connection) {
        try {
            connection.bind(settings.account().dn(), settings.account().password());
            pool.releaseConnection(connection);
        } catch (LDAPException e) {
            pool.discardConnection(connection);
        }
    }

    private List<SearchResultEntry> entriesOf(SearchRequest search) throws LDAPException {
        try {
            return pool.search(search).getSearchEntries();
        } catch (LDAPSearchException e) {
            if (e.getResultCode().equals(ResultCode.SIZE_LIMIT_EXCEEDED) && e.getEntryCount() > 1) {
                return e.getSearchEntries();
            }
            throw e;
        }
    }

    private Optional<DirectoryUser> userOf(Entry entry) {
        Map<String, Object> claims = new LinkedHashMap<>();
        settings.users().claims().forEach((claim, from) -> {
            List<String> values =
                    List.of(requireNonNullElse(entry.getAttributeValues(from.attribute()), new String[0]));
            if (from.isList() || !values.isEmpty()) {
                claims.put(claim, from.isList() ? values : values.get(0));
            }
        });
        return Optional.ofNullable(entry.getAttributeValue(
                        settings.users().nameAttributes().get(0)))
                .map(name -> new DirectoryUser(
                        name, entry.getDN(), AccountState.idOf(entry), AccountState.passwordStampOf(entry), claims));
    }
}
