package dev.jeton.launcher.clients;

import dev.jeton.gateway.admin.clients.ClientEditor;
import dev.jeton.gateway.admin.clients.ClientListing;
import dev.jeton.gateway.admin.clients.LogEffects;
import dev.jeton.gateway.admin.clients.ManagedRealm;
import dev.jeton.gateway.keys.KeyRing;
import dev.jeton.gateway.realm.registry.RegistryWriter;
import dev.jeton.launcher.operator.Region;
import dev.jeton.launcher.operator.RegionOptions;
import dev.jeton.processor.RegionNode;
import dev.jeton.processor.clock.SteadyClock;
import dev.jeton.schemas.internal.Roster;
import java.time.Clock;
import java.util.Optional;
import java.util.function.Consumer;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that say whose clients a command is about, and how to print them. */
final class RealmOptions {
    @Mixin
    private RegionOptions region = new RegionOptions();

    @Option(names = "--realm", required = true, paramLabel = "NAME")
    private String realm = "";

    @Option(names = "--json", description = "Print a line of JSON for each client.")
    private boolean json;

    boolean isJson() {
        return json;
    }

    boolean namesRegion() {
        return region.namesRegion();
    }

    /** The realm by its name alone, for work that asks no region. */
    ManagedRealm offline() {
        return new ManagedRealm(Roster.newBuilder().setRealm(realm).build(), Optional.empty());
    }

    void reading(Consumer<ClientListing> action) {
        region.with(reached -> {
            ManagedRealm managed = realmIn(reached.keys());
            action.accept(new ClientListing(reached.clients(), managed, SteadyClock.SYSTEM));
        });
    }

    void editing(Consumer<ClientEditor> action) {
        region.with(reached -> {
            KeyRing keys = reached.keys();
            ManagedRealm managed = realmIn(keys);
            RegionNode node = reached.join(keys);
            Clock clock = SteadyClock.SYSTEM;
            RegistryWriter writer = new RegistryWriter(
                    Region.clientsOf(node), new LogEffects(keys.region(), node.tokenService(), clock), clock);
            action.accept(new ClientEditor(writer, managed, Region.actor(), true, clock));
        });
    }

    private ManagedRealm realmIn(KeyRing keys) {
        return new ManagedRealm(Region.rosterOf(realm, keys.rosters()), Optional.empty());
    }
}
