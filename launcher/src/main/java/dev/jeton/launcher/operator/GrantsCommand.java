package dev.jeton.launcher.operator;

import dev.jeton.gateway.admin.Grants;
import dev.jeton.gateway.admin.Selector;
import dev.jeton.gateway.config.text.Problem;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code jeton grants}. */
@Command(
        name = "grants",
        description = "List a user's or a client's grants, newest first, or show one with its history.")
public final class GrantsCommand implements Runnable {
    private static final List<String> COLUMNS =
            List.of("grantId", "status", "clientId", "subject", "began", "created", "expires", "scopes");

    @Mixin
    private TargetOptions options = new TargetOptions();

    @Option(names = "--limit", paramLabel = "N", description = "The most to list. Default: 100.")
    private int limit = 100;

    @Override
    public void run() {
        if (limit < 1) {
            throw new Problem("--limit must be at least 1.");
        }
        options.with(false, "--subject, --client and --grant", (grants, target) -> {
            if (target.kind() == Selector.Kind.GRANT) {
                show(grants.show(target.realm(), target.name(), Region.deadline())
                        .join());
            } else {
                list(grants, target);
            }
        });
    }

    private void show(Grants.Detail detail) {
        options.print(COLUMNS, List.of(detail.toJson()));
        if (!options.isJson()) {
            System.out.println();
            options.print(List.of("time", "type", "reason", "region", "actor"), detail.history());
        }
    }

    private void list(Grants grants, Selector holder) {
        Optional<String> cursor = Optional.empty();
        int left = limit;
        do {
            Grants.Page page = grants.list(holder, Math.min(left, Grants.MAX_PAGE), cursor, Region.deadline())
                    .join();
            options.print(COLUMNS, page.grants());
            left -= page.grants().size();
            cursor = page.cursor();
        } while (cursor.isPresent() && left > 0);
        cursor.ifPresent(more -> System.err.println("There are more; raise --limit to see them."));
    }
}
