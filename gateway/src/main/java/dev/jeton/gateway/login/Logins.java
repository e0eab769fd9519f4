package dev.jeton.gateway.login;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import dev.jeton.gateway.http.Request;
import dev.jeton.gateway.http.Response;
import dev.jeton.gateway.log.Journal;
import dev.jeton.gateway.realm.Client;
import dev.jeton.gateway.region.Regions;
import dev.jeton.gateway.token.Minted;
import dev.jeton.gateway.token.Minter;
import dev.jeton.gateway.token.References;
import dev.jeton.gateway.token.TokenResolver;
import dev.jeton.schemas.events.Cause;
import dev.jeton.schemas.events.Grant;
import dev.jeton.schemas.events.TokenKind;
import dev.jeton.state.id.Route;
import dev.jeton.state.query.UnavailableException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** Starts, finds and ends logins. Each is a grant without a client, so that revoking its user ends it too. */
public final class Logins {
    private static final String SIGNED_OUT = "out";

    private final Minter minter;
    private final TokenResolver resolver;
    private final Journal journal;

    public Logins(Minter minter, TokenResolver resolver, Journal journal) {
        this.minter = minter;
        this.resolver = resolver;
        this.journal = journal;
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
                        ? resolver.resolve(cookie.get(), request, Regions.Reach.THIS_REGION)
                        : failedFuture(failure))
                .thenApply(found -> Optional.of(found.grant())
                        .filter(login -> found.isActive()
                                && found.is(TokenKind.LOGIN)
                                && found.isOf(request.realm())
                                && request.realm().knows(login.getUser())));
    }

    Grant.Builder describe(String user, Request request) {
        return minter.newGrant(request.realm(), "", user, request.nowMs());
    }

    /** Ends the browser's previous login, whose cookie would otherwise outlive a logout, and gives it this one. */
    CompletableFuture<Response> start(Grant login, Request request, Response next) {
        Minted cookie = minter.reference(
                login,
                Minter.stored(
                        TokenKind.LOGIN,
                        request.nowMs(),
                        request.realm().signIn().lifetimes().login()));
        return current(request)
                .thenCompose(
                        previous -> previous.map(grant -> end(grant, request)).orElse(completedFuture(null)))
                .thenCompose(ended -> journal.issue(login, List.of(cookie.token()), request))
                .thenApply(durable -> Cookies.write(next, request, cookieName(request), cookie.text()));
    }

    CompletableFuture<Void> end(Grant login, Request request) {
        return journal.revoke(login, Cause.LOGOUT, "", request.nowMs(), request.deadline())
                .thenAccept(verdict -> {});
    }

    /** A grant that the user gives a client under this login. */
    public Grant grantUnder(Grant login, Route route, Client client, Request request) {
        return minter.newGrant(route, request.realm(), client.id(), login.getUser(), request.nowMs())
                .setAuthTimeMs(login.getAuthTimeMs())
                .setLoginId(login.getId())
                .setSealedProfile(login.getSealedProfile())
                .build();
    }

    static Response signedOut(Response response, Request request) {
        return Cookies.write(response, request, cookieName(request), SIGNED_OUT);
    }

    /** Whether this browser's last login ended before its time, so that no upstream session may quietly restore it. */
    static boolean hadLogin(Request request) {
        return Cookies.read(request, cookieName(request)).isPresent();
    }

    private static String cookieName(Request request) {
        return "login_" + request.realm().name();
    }
}
