package dev.jeton.launcher.clients;

import dev.jeton.gateway.admin.clients.ClientEditor;
import dev.jeton.gateway.admin.clients.ClientListing;
import dev.jeton.gateway.admin.clients.ClientSpec;
import dev.jeton.gateway.admin.clients.ClientView;
import dev.jeton.gateway.config.ClientJson;
import dev.jeton.gateway.config.text.Problem;
import dev.jeton.http.Json;
import dev.jeton.launcher.operator.Region;
import dev.jeton.launcher.operator.Table;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code jeton clients}. */
@Command(
        name = "clients",
        description = "List, show, create, change and delete a realm's clients, or import AM's.",
        subcommands = ImportAmCommand.class)
public final class ClientsCommand {
    private static final List<String> COLUMNS =
            List.of("clientId", "source", "disabled", "name", "grantTypes", "scopes");

    @Command(description = "List the clients, in the order of their ids.")
    void list(
            @Mixin RealmOptions realm,
            @Option(
                            names = "--search",
                            paramLabel = "TEXT",
                            defaultValue = "",
                            description = "Only those with this in the id or name.")
                    String search,
            @Option(
                            names = "--limit",
                            paramLabel = "N",
                            defaultValue = "100",
                            description = "The most to list. Default: 100.")
                    int limit) {
        if (limit < 1) {
            throw new Problem("--limit must be at least 1.");
        }
        realm.reading(listing -> {
            ClientListing.Page page =
                    listing.list(search, limit, "", Region.deadline()).join();
            Table.print(COLUMNS, page.clients(), realm.isJson());
            page.cursor().ifPresent(more -> System.err.println("There are more; raise --limit to see them."));
        });
    }

    @Command(description = "Show one client.")
    void show(@Mixin RealmOptions realm, @Parameters(paramLabel = "ID") String id) {
        realm.reading(listing -> print(listing.show(id, Region.deadline()).join(), realm));
    }

    @Command(description = "Create a client, and print its secret once.")
    void create(
            @Mixin RealmOptions realm,
            @Mixin SpecOptions options,
            @Parameters(arity = "0..1", paramLabel = "ID", description = "Default: the file's clientId.") @Nullable
                    String id) {
        ClientSpec spec = options.read(Optional.ofNullable(id));
        realm.editing(editor -> print(editor.create(spec, Region.deadline()).join(), realm));
    }

    @Command(description = "Change the given keys of a client, and leave the others.")
    void update(@Mixin RealmOptions realm, @Mixin SpecOptions options, @Parameters(paramLabel = "ID") String id) {
        ClientSpec spec = options.read(Optional.empty());
        realm.editing(editor -> print(
                editor.update(ClientEditor.Target.of(id), spec, true, Region.deadline())
                        .join(),
                realm));
    }

    @Command(description = "Delete a client, and revoke its tokens.")
    void delete(@Mixin RealmOptions realm, @Parameters(paramLabel = "ID") String id) {
        realm.editing(editor ->
                editor.delete(ClientEditor.Target.of(id), Region.deadline()).join());
        System.out.println(
                realm.isJson()
                        ? Json.ascii(Map.of("clientId", id, "deleted", true))
                        : "The client " + Table.plain(id) + " is deleted, and its tokens are revoked.");
    }

    @Command(name = "rotate-secret", description = "Give a client a new secret, and print that once.")
    void rotateSecret(
            @Mixin RealmOptions realm,
            @Parameters(paramLabel = "ID") String id,
            @Option(
                            names = "--previous-valid-for",
                            paramLabel = "DURATION",
                            description = "How long the old secret still works. Default: 1d. Give 0 if it has leaked.")
                    @Nullable
                    String previousValidFor) {
        Duration overlap = previousValidFor == null
                ? ClientEditor.USUAL_OVERLAP
                : ClientJson.duration("--previous-valid-for", previousValidFor);
        realm.editing(editor -> print(
                editor.rotateSecret(ClientEditor.Target.of(id), overlap, Region.deadline())
                        .join(),
                realm));
    }

    private static void print(ClientView client, RealmOptions realm) {
        Table.printOne(client.json(), realm.isJson());
        if (client.json().containsKey("secret") && !realm.isJson()) {
            System.err.println("Copy the secret now. Jeton keeps only its hash.");
        }
    }
}
