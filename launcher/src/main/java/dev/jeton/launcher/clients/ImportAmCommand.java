package dev.jeton.launcher.clients;

import dev.jeton.gateway.admin.am.AmClient;
import dev.jeton.gateway.admin.am.AmTranslation;
import dev.jeton.gateway.admin.am.Loss;
import dev.jeton.gateway.admin.clients.ClientEditor;
import dev.jeton.gateway.admin.clients.ClientSpec;
import dev.jeton.gateway.admin.clients.ClientView;
import dev.jeton.gateway.config.text.TextFile;
import dev.jeton.gateway.token.log.EventJson;
import dev.jeton.http.Json;
import dev.jeton.http.Refusal;
import dev.jeton.launcher.operator.Region;
import dev.jeton.launcher.operator.Table;
import dev.jeton.processor.clock.SteadyClock;
import dev.jeton.state.query.UnavailableException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.function.Predicate;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code jeton clients import-am}. It only creates clients, so it can be repeated. */
@Command(
        name = "import-am",
        description = "Create clients from AM's exports, and list each setting that is not carried over.")
final class ImportAmCommand implements Callable<Integer> {
    /** What became of a client. In a dry run, what would. */
    private enum Outcome {
        IMPORTED,
        DISABLED,
        EXISTS,
        REFUSED
    }

    /** A client that has been read, with its spec unless it cannot be imported. */
    private record Plan(String id, Optional<ClientSpec> spec, List<Loss> losses) {}

    @Mixin
    private RealmOptions realm = new RealmOptions();

    @Parameters(arity = "1..*", paramLabel = "FILE", description = "JSON, as frodo and AM's REST API export it.")
    private List<Path> files = new ArrayList<>();

    @Option(names = "--dry-run", description = "Say what would happen, and change nothing.")
    private boolean dryRun;

    private final Map<Outcome, Integer> counts = new EnumMap<>(Outcome.class);

    @Override
    public Integer call() {
        // Every file first, so that a wrong one imports nothing.
        List<AmClient> clients = files.stream()
                .flatMap(file -> AmClient.allIn(TextFile.read(file), file.toString()).stream())
                .toList();
        List<Plan> plans = clients.stream().map(this::plan).toList();
        if (!dryRun) {
            realm.editing(editor -> plans.forEach(plan -> carryOut(plan, editor)));
        } else if (realm.namesRegion()) {
            realm.reading(listing -> rehearse(plans, listing::has));
        } else {
            rehearse(plans, id -> false);
        }
        if (!realm.isJson()) {
            System.out.println(summary());
        }
        System.err.println(
                "The scripts, lifetimes and keys of AM's provider are not imported. The realm's settings apply.");
        if (!clients.stream().allMatch(AmClient::hasProvider)) {
            System.err.println(
                    "The export lacks the provider's settings. If those forbade skipping consent or a grant type, or enforced PKCE or pushed requests, check each client for that.");
        }
        return counts.containsKey(Outcome.REFUSED) ? 1 : 0;
    }

    private Plan plan(AmClient client) {
        AmTranslation translation = new AmTranslation(client);
        try {
            ClientSpec spec = ClientSpec.read(translation.client());
            ClientEditor.check(spec, realm.offline(), SteadyClock.SYSTEM.millis());
            return new Plan(
                    client.id(),
                    Optional.of(spec).filter(any -> !translation.has(Loss.Weight.FATAL)),
                    translation.losses());
        } catch (Refusal invalid) {
            String[] keyAndFlaw = invalid.description().split(": ", 2);
            Loss fatal = new Loss(
                    keyAndFlaw[0], Loss.Weight.FATAL, keyAndFlaw[keyAndFlaw.length - 1].replaceFirst("\\.$", ""));
            return new Plan(
                    client.id(),
                    Optional.empty(),
                    Stream.concat(translation.losses().stream(), Stream.of(fatal))
                            .toList());
        }
    }

    private void rehearse(List<Plan> plans, Predicate<String> exists) {
        Set<String> made = new HashSet<>();
        for (Plan plan : plans) {
            boolean taken = plan.spec().isPresent() && (exists.test(plan.id()) || !made.add(plan.id()));
            report(plan, taken ? Outcome.EXISTS : outcomeOf(plan), Optional.empty());
        }
    }

    private void carryOut(Plan plan, ClientEditor editor) {
        try {
            Optional<ClientView> made = plan.spec()
                    .map(spec -> editor.create(spec, Region.deadline()).join());
            report(plan, outcomeOf(plan), made.map(client -> client.json().get("secret")));
        } catch (RuntimeException e) {
            if (!(UnavailableException.unwrap(e) instanceof Refusal refusal)
                    || !refusal.reason().equals("client_exists")) {
                throw e;
            }
            report(plan, Outcome.EXISTS, Optional.empty());
        }
    }

    private static Outcome outcomeOf(Plan plan) {
        return plan.spec()
                .map(spec -> spec.disabled().orElse(false) ? Outcome.DISABLED : Outcome.IMPORTED)
                .orElse(Outcome.REFUSED);
    }

    private void report(Plan plan, Outcome outcome, Optional<Object> secret) {
        counts.merge(outcome, 1, Integer::sum);
        List<Loss> losses = outcome == Outcome.EXISTS ? List.of() : plan.losses();
        if (realm.isJson()) {
            Map<String, Object> line = new LinkedHashMap<>(Map.of("clientId", plan.id()));
            line.put("outcome", EventJson.word(outcome));
            secret.ifPresent(text -> line.put("secret", text));
            line.put(
                    "losses",
                    losses.stream()
                            .map(loss -> new TreeMap<>(Map.of(
                                    "field",
                                    loss.field(),
                                    "weight",
                                    EventJson.word(loss.weight()),
                                    "consequence",
                                    loss.consequence())))
                            .toList());
            System.out.println(Json.ascii(line));
            return;
        }
        System.out.println(Table.plain(plan.id()) + ": " + (dryRun ? "would be " : "") + describe(outcome));
        secret.ifPresent(text -> System.out.println("  new secret: " + text));
        losses.forEach(loss -> System.out.println(
                Table.plain("  " + markOf(loss.weight()) + " " + loss.field() + ": " + loss.consequence())));
    }

    private static String describe(Outcome outcome) {
        return switch (outcome) {
            case IMPORTED -> "imported";
            case DISABLED -> "imported disabled";
            case EXISTS -> "left as it is, since the id is taken";
            case REFUSED -> "left out";
        };
    }

    private static String markOf(Loss.Weight weight) {
        return switch (weight) {
            case HARMLESS -> "not carried over:";
            case WEAKENS -> "WEAKER without";
            case FATAL -> "IMPOSSIBLE:";
        };
    }

    private int count(Outcome outcome) {
        return counts.getOrDefault(outcome, 0);
    }

    private String summary() {
        return (dryRun ? "Nothing was changed. " : "")
                + "Imported: " + count(Outcome.IMPORTED) + ". Imported disabled: " + count(Outcome.DISABLED)
                + ". Taken: " + count(Outcome.EXISTS) + ". Left out: " + count(Outcome.REFUSED) + "."
                + (counts.containsKey(Outcome.DISABLED)
                        ? " If you accept what a disabled client has lost, enable it with 'jeton clients update ID --enable'."
                        : "");
    }
}
