package dev.jeton.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;

/** The well-formed inputs that a fuzz target starts from. */
public final class Seeds {
    private Seeds() {}

    public static Stream<Named<byte[]>> of(String... texts) {
        return Arrays.stream(texts).map(text -> Named.of(text.strip(), text.getBytes(UTF_8)));
    }

    /** Reads the resource {@code TestName.seeds}, in which a line {@code === name} begins each seed. */
    public static Stream<Named<byte[]>> beside(Class<?> test) throws IOException {
        try (InputStream in = requireNonNull(test.getResourceAsStream(test.getSimpleName() + ".seeds"))) {
            return Arrays.stream(new String(in.readAllBytes(), UTF_8).split("(?m)^=== "))
                    .skip(1)
                    .map(seed -> seed.split("\n", 2))
                    .map(seed -> Named.of(seed[0], seed[1].stripTrailing().getBytes(UTF_8)));
        }
    }
}
