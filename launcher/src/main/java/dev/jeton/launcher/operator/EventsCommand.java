package dev.jeton.launcher.operator;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.jeton.gateway.admin.EventFilter;
import dev.jeton.gateway.config.text.Problem;
import dev.jeton.gateway.token.log.EventJson;
import dev.jeton.http.Json;
import dev.jeton.schemas.events.Event;
import java.io.BufferedOutputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintStream;
import java.time.OffsetDateTime;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code jeton events}. It needs no master key, since the events hold no secret. */
@Command(name = "events", description = "Print what was issued, revoked and changed, as lines of JSON.")
public final class EventsCommand implements Runnable {
    @Mixin
    private RegionOptions region = new RegionOptions();

    @Option(names = "--follow", description = "Print new events until interrupted, instead of those so far.")
    private boolean follow;

    @Option(names = "--from-start", description = "With --follow, print those so far first.")
    private boolean fromStart;

    @Option(names = "--since", paramLabel = "TIME", description = "Start at this time, such as 2026-01-31T12:00:00Z.")
    private @Nullable OffsetDateTime since;

    @Option(
            names = "--type",
            split = ",",
            paramLabel = "TYPE",
            description =
                    "Any of issued, redeemed, use_withdrawn, token_revoked, grant_revoked, cut_off and client_changed.")
    private Set<EventFilter.Type> types = EnumSet.allOf(EventFilter.Type.class);

    @Option(names = "--realm", paramLabel = "NAME")
    private @Nullable String realm;

    @Option(names = "--client", paramLabel = "ID")
    private @Nullable String client;

    @Option(names = "--subject", paramLabel = "USER")
    private @Nullable String subject;

    @Option(names = "--grant", paramLabel = "ID")
    private @Nullable String grant;

    @Override
    public void run() {
        long sinceMs = since != null
                ? since.toInstant().toEpochMilli()
                : follow && !fromStart ? System.currentTimeMillis() : 0;
        PrintStream out =
                new PrintStream(new BufferedOutputStream(new FileOutputStream(FileDescriptor.out)), false, US_ASCII);
        EventFilter wanted = filter();
        Consumer<Event> print = fact -> {
            if (wanted.test(fact)) {
                out.println(Json.ascii(EventJson.of(fact)));
            }
        };
        region.with(reached -> {
            if (follow && reached.hasOwnBroker()) {
                throw new Problem("Jeton is not running on that data folder, so there is nothing to follow.");
            }
            // checkError flushes, and tells when the reader of a pipe has gone.
            reached.kafka().eventLog().read(sinceMs, print, atEnd -> !out.checkError() && (follow || !atEnd));
        });
    }

    private EventFilter filter() {
        Map<String, String> members = new HashMap<>();
        Optional.ofNullable(realm).ifPresent(name -> members.put("realm", name));
        Optional.ofNullable(client).ifPresent(id -> members.put("clientId", id));
        Optional.ofNullable(subject).ifPresent(name -> members.put("subject", name));
        Optional.ofNullable(grant).ifPresent(id -> members.put("grantId", id));
        return new EventFilter(types, members);
    }
}
