package dev.jeton.gateway.browser.login;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import dev.jeton.gateway.browser.flow.Cookies;
import dev.jeton.gateway.browser.flow.Flows;
import dev.jeton.gateway.browser.page.Pages;
import dev.jeton.gateway.http.Request;
import dev.jeton.gateway.realm.Client;
import dev.jeton.gateway.realm.claims.Identity;
import dev.jeton.gateway.token.TokenResolver;
import dev.jeton.gateway.token.format.MintedToken;
import dev.jeton.gateway.token.format.Minter;
import dev.jeton.gateway.token.format.References;
import dev.jeton.gateway.token.identity.Users;
import dev.jeton.gateway.token.log.GrantSearch;
import dev.jeton.gateway.token.log.Initiator;
import dev.jeton.gateway.token.log.TokenLog;
import dev.jeton.gateway.token.region.Regions;
import dev.jeton.http.Response;
import dev.jeton.schemas.events.Grant;
import dev.jeton.schemas.events.TokenKind;
import dev.jeton.schemas.internal.Flow;
import dev.jeton.state.id.Route;
import dev.jeton.state.query.UnavailableException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Starts, finds and ends logins. Each is a grant without a client, so that revoking its user ends it too. */
public final class Logins {
    private static final String SIGNED_OUT = "out";
    private static final int MAX_REPLACED = 100;
    private static final int MAX_ALIASES = 8;

    /** A login, and who its user is now. */
    public record SignedIn(Grant login, Identity user) {}

    private final Minter minter;
    private final TokenResolver resolver;
    private final TokenLog tokenLog;
    private final Flows flows;
    private final Users users;

    public Logins(Minter minter, TokenResolver resolver, TokenLog tokenLog, Flows flows, Users users) {
        this.minter = minter;
        this.resolver = resolver;
        this.tokenLog = tokenLog;
        this.flows = flows;
        this.users = users;
    }

    public CompletableFuture<Optional<Grant>> current(Request request) {
        Optional<String> cookie = Cookies.read(request, cookieName(request))
                .filter(value -> References.routeOf(value).isPresent());
        if (cookie.isEmpty()) {
            return completedFuture(Optional.empty());
        }
        // A login that only an unreachable region knows is no reason to turn the user away: they can log in again.
        return resolver.resolve(cookie.get(), request)
                .exceptionallyCompose(failure -> UnavailableException.caused(failure)
                        ? resolver.resolve(cookie.get(), request, Regions.LookupScope.THIS_REGION)
                        : failedFuture(failure))
                .thenApply(found -> Optional.of(found.grant())
                        .filter(login -> found.isActive()
                                && found.is(TokenKind.LOGIN)
                                && found.isOf(request.realm())
                                && request.realm().mayHave(login.getUser())));
    }

    /** The same for a step that gives a client access. A login whose user the directory has disabled counts as none. */
    public CompletableFuture<Optional<SignedIn>> currentUser(Request request) {
        return currentUser(request, login -> true);
    }

    /** The same, where a login that is of no use is passed over without asking the directory, which may be down. */
    public CompletableFuture<Optional<SignedIn>> currentUser(Request request, Predicate<Grant> isOfUse) {
        return current(request)
                .thenCompose(found -> found.filter(isOfUse)
                        .map(login -> users.of(login, request)
                                .thenApply(user -> user.map(known -> new SignedIn(login, known))))
                        .orElse(completedFuture(Optional.empty())));
    }

    public Grant.Builder newLogin(String user, Request request) {
        return minter.newLogin(request.realm(), user, request.nowMs());
    }

    /** Signs the browser in, and sends it on in its flow. */
    public CompletableFuture<Response> start(Grant login, Flow flow, Request request) {
        return current(request)
                .thenCompose(previous -> previous.filter(
                                other -> other.getUser().equals(login.getUser())
                                        && other.getAliasesList().containsAll(login.getAliasesList())
                                        && new Freshness(flow.getAuthorization()).allows(other, request.nowMs()))
                        .map(other -> users.of(other, request))
                        .orElse(completedFuture(Optional.empty()))
                        .thenCompose(sameUser -> {
                            // The user has signed in from another tab meanwhile, and that tab's app must keep its
                            // login.
                            boolean keep = sameUser.filter(new Assurance(
                                            flow.getAuthorization(),
                                            request.realm().signIn())::isMetBy)
                                    .isPresent();
                            return keep
                                    ? completedFuture(onward(flow, previous.orElseThrow(), request))
                                    : replace(previous, login, flow, request);
                        }));
    }

    private CompletableFuture<Response> replace(Optional<Grant> previous, Grant fresh, Flow flow, Request request) {
        Optional<Grant> carriedOn = previous.filter(other -> other.getUser().equals(fresh.getUser()));
        Grant login = carriedOn.map(other -> succeeding(other, fresh)).orElse(fresh);
        Initiator initiator = carriedOn.isPresent() ? Initiator.NEW_LOGIN : Initiator.LOGOUT;
        MintedToken cookie = minter.reference(
                login,
                Minter.stored(
                        TokenKind.LOGIN,
                        request.nowMs(),
                        request.realm().signIn().lifetimes().login()));
        // The previous login's cookie would otherwise outlive a logout. It ends last, so that a 503 rarely loses it.
        return tokenLog.issue(login, List.of(cookie.token()), request)
                .thenCompose(issued -> previous.map(other ->
                                tokenLog.revoke(other, initiator.in(request), request.nowMs(), request.deadline()))
                        .orElse(completedFuture(null)))
                .thenApply(durable ->
                        Cookies.write(onward(flow, login, request), request, cookieName(request), cookie.text()));
    }

    // Signing in again, as for a second factor, must not sign the user out of other apps. The next logout reaches those
    // too.
    private static Grant succeeding(Grant previous, Grant login) {
        return login.toBuilder()
                .clearAliases()
                .addAllAliases(Stream.concat(login.getAliasesList().stream(), previous.getAliasesList().stream())
                        .distinct()
                        .limit(MAX_ALIASES)
                        .toList())
                .addAllReplacedLogins(
                        Stream.concat(Stream.of(previous.getId()), previous.getReplacedLoginsList().stream())
                                .limit(MAX_REPLACED)
                                .toList())
                .build();
    }

    // Sends the browser on by a redirect, so that reloading the next page does not post the password again.
    private Response onward(Flow flow, Grant login, Request request) {
        Pages.Form next = flows.formFor(flow, login, request);
        return Response.redirect(next.action(), Map.of("flow", next.flow()));
    }

    public CompletableFuture<Void> end(Grant login, Request request) {
        return tokenLog.revoke(login, Initiator.LOGOUT.in(request), request.nowMs(), request.deadline())
                .thenAccept(verdict -> {});
    }

    /** Ends a login that may have been replaced, and whichever carries it on. */
    public CompletableFuture<Void> endWithSuccessor(Grant login, Request request) {
        return end(login, request)
                .thenCompose(ended -> tokenLog.revokeEach(
                        GrantSearch.ofUser(login.getRealm(), login.getUser()),
                        found -> found.getEntry()
                                .getGrant()
                                .getReplacedLoginsList()
                                .contains(login.getId()),
                        Initiator.LOGOUT.in(request),
                        request.nowMs(),
                        request.deadline()))
                .thenAccept(count -> {});
    }

    /** A grant that the user gives a client under this login. */
    public Grant grantUnder(Grant login, Route route, Client client, Request request) {
        return minter.newUserGrant(route, request.realm(), client.id(), login.getUser(), request.nowMs())
                .setAuthTimeMs(login.getAuthTimeMs())
                .setLoginId(login.getId())
                .addAllAliases(login.getAliasesList())
                .setSealedProfile(login.getSealedProfile())
                .build();
    }

    public static Response signedOut(Response response, Request request) {
        return Cookies.write(response, request, cookieName(request), SIGNED_OUT);
    }

    /** Whether this browser's last login ended before its time, so that no upstream session may quietly restore it. */
    public static boolean hadLogin(Request request) {
        return Cookies.read(request, cookieName(request)).isPresent();
    }

    private static String cookieName(Request request) {
        return "login_" + request.realm().name();
    }
}
