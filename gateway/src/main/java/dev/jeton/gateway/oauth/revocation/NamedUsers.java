package dev.jeton.gateway.oauth.revocation;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.jeton.gateway.browser.upstream.Aliases;
import dev.jeton.gateway.http.Request;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.realm.Upstream;
import dev.jeton.gateway.realm.User;
import dev.jeton.gateway.token.format.Claims;
import dev.jeton.gateway.token.log.GrantSearch;
import dev.jeton.http.ErrorCode;
import dev.jeton.http.Refusal;
import dev.jeton.schemas.internal.Holder;
import dev.jeton.verifier.internal.Uris;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the users of a realm that a subject identifier (RFC 9493) names. Thread-safe. */
public record NamedUsers(Aliases aliases, GrantSearch search) {
    private static final int MAX_TEXT = 1_024;

    /** Usually one. An address can be that of a user at several providers. */
    CompletableFuture<Set<String>> namedBy(@Nullable Object identifier, Request request) {
        if (!(identifier instanceof Map<?, ?> members)) {
            throw invalid("sub_id must be an object, such as {\"format\": \"opaque\", \"id\": \"alice\"}.");
        }
        return switch (text(members, "format")) {
            case "opaque" -> ownUser(text(members, "id"), request);
            case "iss_sub" -> atIssuer(text(members, "iss"), text(members, "sub"), request);
            case "email" -> withAddress(text(members, "email"), request);
            default -> throw invalid("The format of sub_id must be opaque, iss_sub or email.");
        };
    }

    private CompletableFuture<Set<String>> ownUser(String subject, Request request) {
        String name = Claims.userIn(subject);
        Realm realm = request.realm();
        return realm.users().containsKey(name)
                ? completedFuture(Set.of(name))
                : holdersOf(Stream.of(GrantSearch.ofUser(realm.name(), name)), Stream.empty(), request);
    }

    private CompletableFuture<Set<String>> atIssuer(String issuer, String subject, Request request) {
        Realm realm = request.realm();
        if (Uris.areEqual(issuer, realm.issuer())) {
            return ownUser(subject, request);
        }
        return holdersOf(
                realm.signIn().upstreams().stream()
                        .filter(provider -> Uris.areEqual(provider.issuer(), issuer))
                        .flatMap(provider -> knownAs(Aliases.Kind.SUB, subject, provider, realm)),
                Stream.empty(),
                request);
    }

    private CompletableFuture<Set<String>> withAddress(String address, Request request) {
        Realm realm = request.realm();
        return holdersOf(
                realm.signIn().upstreams().stream()
                        .flatMap(provider -> knownAs(Aliases.Kind.EMAIL, address, provider, realm)),
                realm.users().values().stream()
                        .filter(user ->
                                user.claims().get("email") instanceof String own && address.equalsIgnoreCase(own))
                        .map(User::name),
                request);
    }

    // By name too, where that is this very claim, since the grants of release one have no aliases.
    private Stream<Holder> knownAs(Aliases.Kind kind, String value, Upstream provider, Realm realm) {
        Holder byAlias = aliases.holder(kind, value, provider, realm);
        return provider.usernameClaim().equalsIgnoreCase(kind.name())
                ? Stream.of(byAlias, GrantSearch.ofUser(realm.name(), provider.userPrefix() + value))
                : Stream.of(byAlias);
    }

    private CompletableFuture<Set<String>> holdersOf(Stream<Holder> holders, Stream<String> known, Request request) {
        Set<String> users = ConcurrentHashMap.newKeySet();
        known.forEach(users::add);
        return CompletableFuture.allOf(holders.map(holder ->
                                search.forEachPage(holder, GrantSearch.ANY_TIME, request::deadline, page -> {
                                    page.forEach(found -> users.add(
                                            found.getEntry().getGrant().getUser()));
                                    return completedFuture(null);
                                }))
                        .toArray(CompletableFuture<?>[]::new))
                .thenApply(done -> users);
    }

    private static String text(Map<?, ?> members, String name) {
        if (members.get(name) instanceof String text && !text.isEmpty() && text.length() <= MAX_TEXT) {
            return text;
        }
        throw invalid("sub_id needs " + name + ", as a text of 1 to " + MAX_TEXT + " characters.");
    }

    private static Refusal invalid(String description) {
        return ErrorCode.INVALID_REQUEST.because("subject_identifier", description);
    }
}
