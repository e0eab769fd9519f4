package dev.jeton.launcher.operator;

import dev.jeton.gateway.admin.Selector;
import dev.jeton.gateway.keys.KeyRing;
import dev.jeton.gateway.token.log.Applications;
import dev.jeton.gateway.token.log.Initiator;
import dev.jeton.processor.clock.SteadyClock;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code jeton applications}. */
@Command(name = "applications", description = "List the clients that have access in a user's name, or end one's.")
public final class ApplicationsCommand implements Runnable {
    private static final List<String> COLUMNS = List.of("clientId", "grants", "consent", "since", "latest", "scopes");

    @Mixin
    private RegionOptions region = new RegionOptions();

    @Option(names = "--realm", required = true, paramLabel = "NAME")
    private String realm = "";

    @Option(names = "--subject", required = true, paramLabel = "USER")
    private String subject = "";

    @Option(
            names = "--end",
            paramLabel = "CLIENT",
            description = "Revoke the user's grants and consent for this client, and list the rest.")
    private @Nullable String end;

    @Option(names = "--json", description = "Print lines of JSON instead of a table.")
    private boolean json;

    @Override
    public void run() {
        Selector user = Selector.of(realm, Map.of("subject", subject), Set.of(Selector.Kind.SUBJECT));
        region.with(reached -> {
            KeyRing keys = reached.keys();
            TargetOptions.check(user, keys.rosters());
            Applications applications = new Applications(keys.region(), reached.tokens(keys), SteadyClock.SYSTEM);
            if (end != null
                    && !applications
                            .end(realm, user.name(), end, Initiator.administrator(Region.actor()), Region.deadline())
                            .join()) {
                System.err.println("No grant matched. Check the names, and their letter case.");
            }
            Table.print(
                    COLUMNS,
                    applications.of(realm, user.name(), Region.deadline()).join().stream()
                            .map(Applications.Application::toJson)
                            .toList(),
                    json);
        });
    }
}
