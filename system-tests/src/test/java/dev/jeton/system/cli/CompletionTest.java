package dev.jeton.system.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jeton.system.harness.Child;
import dev.jeton.system.harness.Product;
import dev.jeton.system.support.Shared;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code jeton completion}, in a real bash. */
@Tag("interop")
class CompletionTest {
    /** Does what bash does on a tab after the line {@code $1}. */
    private static final String PRESS_TAB = """
            source <("$0" completion bash)
            COMP_LINE=$1 COMP_WORDS=($1)
            COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
            $(complete -p jeton | sed 's/.*-F \\([^ ]*\\).*/\\1/') 2>/dev/null
            echo "${COMPREPLY[@]}"
            """;

    @ParameterizedTest
    @CsvSource({
        "jeton check, check-config",
        "jeton keys rot, rotate",
        "jeton serve --data, --data-dir",
        "jeton serve --role gat, gateway"
    })
    void tabCompletes(String typed, String offered) {
        try (Child bash = new Child(
                List.of("bash", "-c", PRESS_TAB, Product.COMMAND.toString(), typed),
                Map.of(),
                Shared.folder("completion"))) {
            bash.awaitExit();

            assertThat(bash.output().strip()).isEqualTo(offered);
        }
    }
}
