package dev.jeton.benchmarks;

import dev.jeton.benchmarks.load.Caller;
import dev.jeton.benchmarks.load.Load;
import dev.jeton.benchmarks.load.Reading;
import dev.jeton.benchmarks.load.Target;
import dev.jeton.system.harness.Node;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/** What an operator's requests cost beside many live tokens. */
final class Administration {
    private static final int GRANTS = 64;
    private static final int PAGES = 200;
    private static final String NEW_CLIENT = """
            {"clientId": "client-#", "name": "Client number #", "grantTypes": ["client_credentials", "authorization_code"],
             "scopes": ["read", "write"], "redirectUris": ["https://app-#.example/callback"]}""";

    private final Node jeton;
    private final String bearer;

    Administration(Node jeton) throws IOException {
        this.jeton = jeton;
        this.bearer = "Bearer " + Subject.target(jeton, "root", "ops").askFor("jeton-admin");
    }

    void measurePages() throws IOException {
        Target target = Subject.target(jeton, "reference", "app");
        for (int made = 0; made < GRANTS; made++) {
            try (Load login = new Load(jeton.port(), 1, i -> target.refreshing())) {
                login.exactly(1);
            }
        }
        byte[] request = request("GET", "grants?subject=" + Target.USER, "");
        try (Load load =
                new Load(jeton.port(), 1, i -> Caller.of(() -> request, body -> body.contains("\"cursor\"")))) {
            Reading pages = load.exactly(PAGES);
            Figures.print(
                    "A page of 50 of one user's grants, over %d: median %.1f ms, p99 %.1f ms, the slowest %.1f ms, %d failures",
                    PAGES,
                    pages.correct().getValueAtPercentile(50) / 1e3,
                    pages.p99Millis(),
                    pages.correct().getMaxValue() / 1e3,
                    pages.failures());
        }
    }

    void measureRevocation(Target client, List<String> tokens) throws IOException {
        byte[] request = request("POST", "revocations", "{\"clientId\":\"" + client.client() + "\"}");
        try (Load once = new Load(
                        jeton.port(), 1, i -> Caller.of(() -> request, body -> body.contains("\"matched\":true")));
                Load checks = new Load(
                        jeton.port(), Method.CONNECTIONS, i -> client.introspecting(Target.anyOf(tokens), false))) {
            Reading revocation = once.exactly(1);
            Figures.print(
                    "Revoking the client's %,d tokens was answered in %.0f ms; of 20,000 drawn right after, %d were not inactive",
                    tokens.size(),
                    revocation.p99Millis(),
                    revocation.failures() + checks.exactly(20_000).failures());
        }
    }

    /** Creates clients that may get tokens, and returns them. */
    List<Target> createClients(int count) throws IOException {
        Target any = Subject.target(jeton, "reference", "app");
        AtomicInteger next = new AtomicInteger();
        List<Target> made = new ArrayList<>();
        Caller creating = Caller.of(
                () -> request("POST", "clients", NEW_CLIENT.replace("#", String.valueOf(next.incrementAndGet()))),
                body -> Target.member(
                        body,
                        "clientId",
                        id -> Target.member(
                                body,
                                "secret",
                                secret -> made.add(new Target(any.tokenUrl(), any.introspectionUrl(), id, secret)))));
        try (Load load = new Load(jeton.port(), Method.CONNECTIONS, i -> creating)) {
            while (made.size() < count) {
                if (load.exactly(count - made.size()).rate() == 0) {
                    throw new IOException("no client was created");
                }
            }
        }
        return made;
    }

    /** Creates a client that may get tokens in this realm, with more settings as members of a JSON object. */
    Target createClient(String realm, String id, String members) throws IOException {
        Target client = Subject.target(jeton, realm, id);
        String json =
                "{\"clientId\":\"%s\",\"secret\":\"%s\",\"grantTypes\":[\"client_credentials\"],\"scopes\":[\"read\"],%s}"
                        .formatted(id, client.secret(), members);
        byte[] request =
                Caller.request("POST", "/admin/v1/realms/" + realm + "/clients", bearer, "application/json", json);
        try (Load once = new Load(jeton.port(), 1, i -> Caller.of(() -> request, body -> body.contains(id)))) {
            if (once.exactly(1).failures() > 0) {
                throw new IOException("the client " + id + " was not created");
            }
        }
        return client;
    }

    private byte[] request(String method, String route, String json) {
        return Caller.request(method, "/admin/v1/realms/reference/" + route, bearer, "application/json", json);
    }
}
