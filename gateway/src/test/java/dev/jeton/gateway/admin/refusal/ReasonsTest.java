package dev.jeton.gateway.admin.refusal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jeton.gateway.token.format.PresentedToken;
import dev.jeton.schemas.internal.Status;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ReasonsTest {
    private static final Pattern FIRST_ARGUMENT =
            Pattern.compile("\\b(?:because|invalid|invalidGrant|failed|refused|refusal\\.apply)\\(([^;,]*?)[,;]");
    private static final Pattern NAME = Pattern.compile("\"([a-z_]+)\"");

    @Test
    void everyReasonInTheSourceIsExplainedAndNoOther() throws IOException {
        StringBuilder source = new StringBuilder();
        try (Stream<Path> files =
                Stream.concat(Files.walk(Path.of("src/main/java")), Files.walk(Path.of("../http/src/main/java")))) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                source.append(Files.readString(file));
            }
        }
        Set<String> statuses =
                EnumSet.complementOf(EnumSet.of(Status.OK, Status.STATUS_UNSPECIFIED, Status.UNRECOGNIZED)).stream()
                        .map(PresentedToken::reasonOf)
                        .collect(Collectors.toSet());
        List<String> given = FIRST_ARGUMENT
                .matcher(source)
                .results()
                .flatMap(call -> NAME.matcher(call.group(1)).results())
                .map(name -> name.group(1))
                .toList();

        assertThat(given).hasSizeGreaterThan(100);
        assertThat(Reasons.all())
                .containsAll(given)
                .containsAll(statuses)
                .allMatch(reason -> statuses.contains(reason) || source.indexOf('"' + reason + '"') >= 0);
    }
}
