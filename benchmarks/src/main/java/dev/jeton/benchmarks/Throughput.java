package dev.jeton.benchmarks;

import dev.jeton.benchmarks.load.Target;
import dev.jeton.system.harness.Broker;
import dev.jeton.system.harness.Node;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Jeton's peak rates. */
@Command(name = "throughput", description = "Peak rates of issuing, introspecting and refreshing.")
final class Throughput implements Callable<Integer> {
    @Mixin
    private Method method = new Method();

    @Option(names = "--forms", split = ",", description = "Any of reference, RS256, ES256 and encrypted.")
    private List<String> forms = List.of("reference", "ES256");

    @Option(names = "--tokens", description = "How many different tokens are introspected.")
    private int tokenCount = 1_000;

    @Option(names = "--split", description = "Run broker, processor and gateway as three processes.")
    private boolean split;

    @Override
    public Integer call() throws IOException {
        if (!split) {
            return measure(Subject.start("throughput"));
        }
        try (Broker broker = Broker.lone(Subject.folder("split-broker"), Map.of())
                        .start()
                        .awaitReady();
                Node processor = Subject.start(
                        "split-processor", "--kafka", broker.address(), "--role", "processor", "--partitions", "1")) {
            processor.awaitReady();
            return measure(Subject.start("split-gateway", "--kafka", broker.address(), "--role", "gateway"));
        }
    }

    private int measure(Node jeton) throws IOException {
        try (jeton) {
            jeton.awaitReady();
            System.out.println(Method.HEADER);
            for (String form : forms) {
                Target target = Subject.target(jeton, form, "app");
                method.measure("Issue, " + form, target.port(), i -> target.issuing(token -> {}));
                Supplier<String> tokens = Target.anyOf(target.issue(tokenCount));
                method.measure("Introspect, " + form, target.port(), i -> target.introspecting(tokens, true));
                method.measure("Refresh, " + form, target.port(), i -> target.refreshing());
            }
            System.out.println("\nPeak resident memory: " + Subject.peakResidentMb(jeton.process()) + " MB");
        }
        return 0;
    }
}
