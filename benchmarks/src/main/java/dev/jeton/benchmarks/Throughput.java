package dev.jeton.benchmarks;

import dev.jeton.benchmarks.load.Target;
import dev.jeton.system.harness.Node;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Jeton's peak rates. */
@Command(name = "throughput", description = "Peak rates of issuing, introspecting and refreshing, in one process.")
final class Throughput implements Callable<Integer> {
    @Mixin
    private Method method = new Method();

    @Option(names = "--forms", split = ",", description = "Any of reference, RS256, ES256 and encrypted.")
    private List<String> forms = List.of("reference", "ES256");

    @Override
    public Integer call() throws IOException {
        try (Node jeton = Subject.start("throughput").awaitReady()) {
            System.out.println(Method.HEADER);
            for (String form : forms) {
                Target target = Subject.target(jeton, form, "app");
                method.measure("Issue, " + form, target.port(), i -> target.issuing(token -> {}));
                Supplier<String> tokens = Target.anyOf(target.issue(1_000));
                method.measure("Introspect, " + form, target.port(), i -> target.introspecting(tokens, true));
                method.measure("Refresh, " + form, target.port(), i -> target.refreshing());
            }
            System.out.println("\nPeak resident memory: " + Subject.peakResidentMb(jeton.process()) + " MB");
        }
        return 0;
    }
}
