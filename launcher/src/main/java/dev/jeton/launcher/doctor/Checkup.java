package dev.jeton.launcher.doctor;

import dev.jeton.gateway.token.log.EventJson;
import dev.jeton.http.Json;
import dev.jeton.launcher.host.UserErrors;
import dev.jeton.launcher.operator.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Runs checks, and prints what each finds as it goes. */
final class Checkup {
    private final boolean json;
    private final List<Findings.Level> levels = new ArrayList<>();

    Checkup(boolean json) {
        this.json = json;
    }

    /** Returns whether the check has found no problem. A failure that the user can mend counts as one. */
    boolean check(String part, Consumer<Findings> check) {
        return attempt(part, () -> {
                    Findings findings = new Findings();
                    check.accept(findings);
                    findings.all().forEach(finding -> print(part, finding));
                    return findings.all().stream().noneMatch(finding -> finding.level() == Findings.Level.PROBLEM);
                })
                .orElse(false);
    }

    /** Gets what checks need, or else reports why not. */
    <T> Optional<T> attempt(String part, Supplier<T> step) {
        try {
            return Optional.of(step.get());
        } catch (RuntimeException e) {
            print(
                    part,
                    new Findings.Finding(
                            Findings.Level.PROBLEM, UserErrors.sentenceFor(e).orElseThrow(() -> e)));
            return Optional.empty();
        }
    }

    private void print(String part, Findings.Finding finding) {
        levels.add(finding.level());
        String level = EventJson.word(finding.level());
        System.out.println(
                json
                        ? Json.ascii(new TreeMap<>(Map.of("level", level, "part", part, "text", finding.text())))
                        : "%-8s %-9s %s".formatted(level, part, Table.plain(finding.text())));
    }

    boolean hasFound(Findings.Level level) {
        return levels.contains(level);
    }
}
