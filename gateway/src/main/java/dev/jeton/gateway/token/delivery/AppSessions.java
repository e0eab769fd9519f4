package dev.jeton.gateway.token.delivery;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.google.protobuf.ByteString;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.token.log.GrantSearch;
import dev.jeton.schemas.events.CutOff;
import dev.jeton.schemas.events.Event;
import dev.jeton.schemas.events.Grant;
import dev.jeton.schemas.internal.Holder;
import dev.jeton.state.id.GrantId;
import dev.jeton.state.id.GrantKind;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds the sessions at apps that a revocation has ended. Such a session is a client's grant under a browser's login. Thread-safe. */
record AppSessions(GrantSearch search) {
    /** Hands the grants of apps that take back-channel logout to {@code action}, a page at a time. */
    CompletableFuture<?> endedBy(Event fact, Realm realm, Function<List<Grant>, CompletableFuture<?>> action) {
        if (fact.hasCutOff()) {
            CutOff cutOff = fact.getCutOff();
            // One after the other, since each can be large.
            CompletableFuture<?> done = completedFuture(null);
            for (Holder holder : holdersOf(cutOff, realm)) {
                done = done.thenCompose(before ->
                        find(holder, grant -> GrantId.of(grant).createdAtMs() <= cutOff.getUntilMs(), realm, action));
            }
            return done;
        }
        Grant revoked = fact.getGrant();
        if (GrantKind.of(revoked) != GrantKind.LOGIN) {
            return action.apply(appSessionsOf(realm).test(revoked) ? List.of(revoked) : List.of());
        }
        Set<ByteString> logins = Set.copyOf(sessionsOf(revoked));
        return find(
                GrantSearch.ofUser(realm.name(), revoked.getUser()),
                grant -> logins.contains(grant.getLoginId()),
                realm,
                action);
    }

    /** The id of a grant, and for a login, those of the logins that it carries on. */
    static List<ByteString> sessionsOf(Grant grant) {
        return Stream.concat(Stream.of(grant.getId()), grant.getReplacedLoginsList().stream())
                .toList();
    }

    private static List<Holder> holdersOf(CutOff cutOff, Realm realm) {
        if (cutOff.hasUser()) {
            return List.of(GrantSearch.ofUser(realm.name(), cutOff.getUser()));
        }
        return realm.backchannelLogoutClients()
                .filter(id -> !cutOff.hasClientId() || id.equals(cutOff.getClientId()))
                .map(id -> GrantSearch.ofClient(realm.name(), id))
                .toList();
    }

    // Revoked and expired grants count too, since an app's session does not end with its tokens.
    private CompletableFuture<?> find(
            Holder holder, Predicate<Grant> isEnded, Realm realm, Function<List<Grant>, CompletableFuture<?>> action) {
        Predicate<Grant> ended = appSessionsOf(realm).and(isEnded);
        return search.forEachPage(
                holder,
                GrantSearch.ANY_TIME,
                Outbox::deadline,
                page -> action.apply(page.stream()
                        .map(found -> found.getEntry().getGrant())
                        .filter(ended)
                        .toList()));
    }

    private static Predicate<Grant> appSessionsOf(Realm realm) {
        Set<String> apps = realm.backchannelLogoutClients().collect(Collectors.toSet());
        return grant -> !grant.getLoginId().isEmpty() && !grant.getForDevice() && apps.contains(grant.getClientId());
    }
}
