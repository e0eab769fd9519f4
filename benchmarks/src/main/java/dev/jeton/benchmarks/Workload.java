package dev.jeton.benchmarks;

import dev.jeton.benchmarks.load.Caller;
import dev.jeton.benchmarks.load.Load;
import dev.jeton.benchmarks.load.Target;
import dev.jeton.benchmarks.load.WebClient;
import dev.jeton.benchmarks.peers.Server;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.Supplier;

/** What the servers are compared on. */
enum Workload {
    ISSUE_REFERENCE("Issue a reference", "reference"),
    INTROSPECT_REFERENCE("Introspect a reference", "reference"),
    ISSUE_JWT("Issue an RS256 JWT", "RS256"),
    INTROSPECT_JWT("Introspect an RS256 JWT", "RS256"),
    REFRESH_JWT("Refresh, with an RS256 JWT", "RS256"),
    SIGN_IN("A whole sign-in", "RS256"),
    MIX("A mix of all requests", "RS256");

    /** Ten times as many as a gateway remembers, so that it checks most signatures. */
    private static final int JWTS = 20_000;

    private static final int REFERENCES = 1_000;

    final String title;
    private final String form;

    Workload(String title, String form) {
        this.title = title;
        this.form = form;
    }

    /** Empty if the server cannot do this. */
    Optional<Load> on(Server server) throws IOException {
        Target target = server.target(form).orElse(null);
        if (target == null || (this == REFRESH_JWT && !server.refreshes())) {
            return Optional.empty();
        }
        IntFunction<Caller> callers = switch (this) {
            case ISSUE_REFERENCE, ISSUE_JWT -> i -> target.issuing(token -> {});
            case REFRESH_JWT -> i -> target.refreshing();
            case SIGN_IN, MIX -> browsersOf(server.webClient())::get;
            case INTROSPECT_REFERENCE, INTROSPECT_JWT -> {
                Supplier<String> tokens = Target.anyOf(target.issue(this == INTROSPECT_JWT ? JWTS : REFERENCES));
                yield i -> target.introspecting(tokens, true);
            }
        };
        return Optional.of(new Load(target.port(), Method.CONNECTIONS, callers));
    }

    private List<Caller> browsersOf(WebClient client) throws IOException {
        List<Caller> browsers = new ArrayList<>();
        while (browsers.size() < Method.CONNECTIONS) {
            browsers.add(this == MIX ? client.mixing() : client.signingIn());
        }
        return browsers;
    }

    /** How many requests count as one. */
    int requests() {
        return this == SIGN_IN ? WebClient.REQUESTS_IN_A_SIGN_IN : 1;
    }
}
