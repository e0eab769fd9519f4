package dev.jeton.launcher.operator;

import dev.jeton.gateway.admin.Grants;
import dev.jeton.gateway.admin.Selector;
import dev.jeton.gateway.config.text.Problem;
import dev.jeton.gateway.keys.KeyRing;
import dev.jeton.processor.clock.SteadyClock;
import dev.jeton.schemas.internal.Roster;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that say whose grants a command is about. */
final class TargetOptions {
    /** What a command does with its target. */
    interface Action {
        void run(Grants grants, Selector target);
    }

    @Mixin
    private RegionOptions region = new RegionOptions();

    @Option(names = "--realm", required = true, paramLabel = "NAME")
    private String realm = "";

    @Option(names = "--subject", paramLabel = "USER", description = "A user's grants and logins.")
    private @Nullable String subject;

    @Option(names = "--client", paramLabel = "ID", description = "A client's grants.")
    private @Nullable String client;

    @Option(names = "--grant", paramLabel = "ID", description = "One grant, by its authGrantId.")
    private @Nullable String grant;

    @Option(names = "--json", description = "Print lines of JSON instead of a table.")
    private boolean json;

    void print(List<String> columns, List<Map<String, Object>> rows) {
        Table.print(columns, rows, json);
    }

    boolean isJson() {
        return json;
    }

    void with(boolean all, String choices, Action action) {
        Map<String, @Nullable Object> flags = new HashMap<>();
        flags.put("subject", subject);
        flags.put("clientId", client);
        flags.put("grantId", grant);
        flags.put("all", all ? true : null);
        flags.values().removeIf(Objects::isNull);
        if (flags.size() != 1) {
            throw new Problem("Give exactly one of " + choices + ".");
        }
        Selector target = Selector.of(realm, flags, EnumSet.allOf(Selector.Kind.class));
        region.with(reached -> {
            KeyRing keys = reached.keys();
            check(target, keys.rosters());
            action.run(new Grants(keys.region(), reached.tokens(keys), SteadyClock.SYSTEM), target);
        });
    }

    static void check(Selector target, List<Roster> rosters) {
        Roster roster = Region.rosterOf(target.realm(), rosters);
        target.requireNoMixUp(roster.getUsersList(), roster.getClientsList()::contains);
    }
}
