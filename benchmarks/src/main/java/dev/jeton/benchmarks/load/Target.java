package dev.jeton.benchmarks.load;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** One client of a token server, and the workloads that it can be given. */
public record Target(URI tokenUrl, URI introspectionUrl, String client, String secret) {
    public static final String USER = "demo";

    public int port() {
        return tokenUrl.getPort();
    }

    public String basic() {
        return "Basic " + Base64.getEncoder().encodeToString((client + ":" + secret).getBytes(UTF_8));
    }

    public Caller issuing(Consumer<String> tokens) {
        return asking("grant_type=client_credentials&scope=read", tokens);
    }

    public Caller loggingIn() {
        return asking(login(), token -> {});
    }

    private String login() {
        return "grant_type=password&scope=read&username=" + USER + "&password=" + secret;
    }

    private Caller asking(String form, Consumer<String> tokens) {
        byte[] request = Caller.post(tokenUrl, basic(), form);
        return Caller.of(() -> request, body -> member(body, "access_token", tokens));
    }

    public Caller introspecting(Supplier<String> tokens, boolean active) {
        String expected = "\"active\":" + active;
        String basic = basic();
        return Caller.of(
                () -> Caller.post(introspectionUrl, basic, "token=" + tokens.get()), body -> body.contains(expected));
    }

    /** Logs in, with the client's secret as the password, and from then on spends each new refresh token. */
    public Caller refreshing() {
        AtomicReference<String> form = new AtomicReference<>(login());
        return Caller.of(
                () -> Caller.post(tokenUrl, basic(), requireNonNull(form.get())),
                body -> member(
                        body, "refresh_token", token -> form.set("grant_type=refresh_token&refresh_token=" + token)));
    }

    public Caller revoking(Supplier<String> tokens, Consumer<String> revoked) {
        AtomicReference<String> current = new AtomicReference<>("");
        return Caller.of(
                () -> Caller.post(
                        tokenUrl.resolve("token/revoke"),
                        basic(),
                        "token=" + current.updateAndGet(last -> tokens.get())),
                body -> {
                    revoked.accept(requireNonNull(current.get()));
                    return true;
                });
    }

    /** Takes turns: a new token, and then its revocation. */
    public Caller issuingAndRevoking() {
        Deque<String> held = new ArrayDeque<>();
        Caller issuing = issuing(held::add);
        Caller revoking = revoking(held::element, held::remove);
        return Caller.inTurn(List.of(issuing, revoking));
    }

    /** Whether one introspection gives this answer. */
    public boolean says(String token, boolean active) {
        return once(introspecting(() -> token, active));
    }

    public String askFor(String scope) throws IOException {
        List<String> tokens = new ArrayList<>();
        if (!once(Caller.of(
                () -> Caller.post(tokenUrl, basic(), "grant_type=client_credentials&scope=" + scope),
                body -> member(body, "access_token", tokens::add)))) {
            throw new IOException("no token from " + tokenUrl);
        }
        return tokens.get(0);
    }

    private boolean once(Caller caller) {
        try (Load load = new Load(port(), 1, i -> caller)) {
            return load.exactly(1).failures() == 0;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Issues tokens, for another workload to use. */
    public List<String> issue(int count) throws IOException {
        List<String> tokens = new ArrayList<>(count);
        try (Load load = new Load(port(), 64, i -> issuing(tokens::add))) {
            while (tokens.size() < count) {
                if (load.exactly(count - tokens.size()).rate() == 0) {
                    throw new IOException("no token from " + tokenUrl);
                }
            }
        }
        return tokens;
    }

    public static Supplier<String> anyOf(List<String> tokens) {
        return () -> tokens.get(ThreadLocalRandom.current().nextInt(tokens.size()));
    }

    /** Passes on the text of a member of this JSON object, and says whether it has one. */
    public static boolean member(String body, String name, Consumer<String> value) {
        String key = "\"" + name + "\":\"";
        int start = body.indexOf(key);
        if (start >= 0) {
            value.accept(body.substring(start + key.length(), body.indexOf('"', start + key.length())));
        }
        return start >= 0;
    }
}
