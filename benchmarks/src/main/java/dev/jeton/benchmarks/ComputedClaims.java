package dev.jeton.benchmarks;

import dev.jeton.benchmarks.load.Load;
import dev.jeton.benchmarks.load.Target;
import dev.jeton.system.harness.Node;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** What computed claims cost. Two clients of one Jeton take turns, and differ in nothing else. */
@Command(name = "claims", description = "Issuing with three computed claims, and without.")
final class ComputedClaims implements Callable<Integer> {
    private static final String THREE = """
            "computedClaims": {"tier": "'write' in scopes ? 'full' : 'basic'", "caller": "client.id + '/' + grantType",
                               "reads": "scopes.filter(s, s.startsWith('read'))"}""";

    @Mixin
    private Method method = new Method();

    @Override
    public Integer call() throws IOException {
        try (Node jeton = Subject.start("claims").awaitReady()) {
            Administration administration = new Administration(jeton);
            System.out.println(Method.HEADER);
            for (String form : List.of("reference", "ES256")) {
                Target plain = administration.createClient(form, "without", "\"computedClaims\": {}");
                Target computing = administration.createClient(form, "withall", THREE);
                try (Load without = new Load(jeton.port(), Method.CONNECTIONS, i -> plain.issuing(token -> {}));
                        Load with = new Load(jeton.port(), Method.CONNECTIONS, i -> computing.issuing(token -> {}))) {
                    method.inTurns(List.of(form + ", no claims", form + ", three claims"), List.of(without, with));
                }
            }
        }
        return 0;
    }
}
