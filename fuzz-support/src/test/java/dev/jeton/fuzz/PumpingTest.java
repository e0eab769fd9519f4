package dev.jeton.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PumpingTest {
    @Test
    void markedPiecesAreRepeatedEquallyUpToEachSize() {
        List<String> forms = Pumping.pumped("a=<<[>>1<<]>>".getBytes(UTF_8)).stream()
                .map(form -> new String(form, UTF_8))
                .toList();

        assertThat(forms).containsExactly(nested(5_993), nested(31_993));
    }

    @Test
    void someInputsWithoutMarksArePumpedToo() {
        assertThat(IntStream.range(0, 400)
                        .filter(i -> Pumping.pumped(("a=" + i).getBytes(UTF_8)).size() > 0)
                        .count())
                .isBetween(50L, 150L);
    }

    private static String nested(int depth) {
        return "a=" + "[".repeat(depth) + "1" + "]".repeat(depth);
    }
}
