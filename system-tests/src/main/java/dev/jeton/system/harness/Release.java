package dev.jeton.system.harness;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A version of Jeton that a test can run. */
public enum Release {
    ONE(Product.CHECKOUT.resolve(".releases/1/jeton/bin/jeton"), ".ci/build-releases"),
    /** What this checkout builds. */
    CURRENT(Product.COMMAND, "mvn package");

    private final String command;
    private final String builtBy;

    Release(Path command, String builtBy) {
        this.command = command.toString();
        this.builtBy = builtBy;
    }

    /** Starts its {@code jeton} command, and returns at once. */
    public Child run(Path folder, Map<String, String> environment, List<String> arguments) {
        if (!Files.exists(Path.of(command))) {
            throw new IllegalStateException(command + " is missing; run " + builtBy + ".");
        }
        return new Child(Stream.concat(Stream.of(command), arguments.stream()).toList(), environment, folder);
    }
}
