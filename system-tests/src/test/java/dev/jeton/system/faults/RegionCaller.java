package dev.jeton.system.faults;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.jeton.system.faults.Operation.Held;
import dev.jeton.system.faults.Operation.Kind;
import dev.jeton.system.faults.Operation.Outcome;
import dev.jeton.system.harness.Node;
import dev.jeton.system.support.Answer;
import dev.jeton.system.support.App;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;

/** Sends each request to any of a region's gateways that is in service, and records the answer. Thread-safe. */
record RegionCaller(String region, Supplier<List<Node>> gateways, Consumer<Operation> recorder) {
    /** What came back, which is nothing if the connection broke. */
    record Reply(Outcome outcome, Optional<Answer> answer) {
        Optional<Answer> ifAccepted() {
            return answer.filter(any -> outcome == Outcome.YES);
        }

        boolean isWorthRetrying() {
            return outcome == Outcome.UNAVAILABLE || outcome == Outcome.LOST;
        }
    }

    /** Calls as the client that holds the token. */
    Reply call(Kind kind, Held token, Function<App, Answer> request) {
        return exchange(kind, token, (gateway, app) -> request.apply(app));
    }

    /** The same, for a flow whose browser needs the gateway too. */
    Reply exchange(Kind kind, Held token, BiFunction<Node, App, Answer> flow) {
        List<Node> choices = gateways.get();
        Node gateway = choices.get(ThreadLocalRandom.current().nextInt(choices.size()));
        App app = new App(gateway, token.grant().realm(), token.grant().client());
        long start = System.nanoTime();
        Reply reply;
        String said;
        try {
            Answer answer = flow.apply(gateway, app);
            reply = new Reply(outcomeOf(kind, answer), Optional.of(answer));
            said = answer.status() == 303 ? "303 " + answer.header("Location") : answer.toString();
        } catch (UncheckedIOException broken) {
            reply = new Reply(Outcome.LOST, Optional.empty());
            said = broken.getCause().toString();
        }
        String detail = reply.outcome() == Outcome.YES ? "" : gateway.folder().getFileName() + ": " + said;
        recorder.accept(new Operation(kind, token, region, reply.outcome(), start, System.nanoTime(), detail));
        if (reply.isWorthRetrying()) {
            // Or the refusals of a node that is down would make up most of the operations.
            LockSupport.parkNanos(
                    MILLISECONDS.toNanos(ThreadLocalRandom.current().nextInt(100)));
        }
        return reply;
    }

    private static Outcome outcomeOf(Kind kind, Answer answer) {
        return switch (answer.status()) {
            case 200 -> answer.body().equals("{\"active\":false}") ? Outcome.NO : successIfJson(answer);
            case 303 -> outcomeOfRedirect(answer.header("Location"));
            case 400 -> kind.spends() && answer.body().contains("invalid_grant") ? Outcome.NO : Outcome.WRONG;
            case 503 -> answer.header("Retry-After") == null ? Outcome.WRONG : Outcome.UNAVAILABLE;
            default -> Outcome.WRONG;
        };
    }

    // A page is the login form, shown again after the right password.
    private static Outcome successIfJson(Answer answer) {
        return answer.body().startsWith("{") ? Outcome.YES : Outcome.WRONG;
    }

    private static Outcome outcomeOfRedirect(String location) {
        if (location.contains("&code=")) {
            return Outcome.YES;
        }
        return location.contains("error=temporarily_unavailable") ? Outcome.UNAVAILABLE : Outcome.WRONG;
    }
}
