package dev.jeton.gateway.roster;

import static java.util.concurrent.TimeUnit.SECONDS;

import dev.jeton.gateway.keys.KeyRing;
import dev.jeton.gateway.log.CutOffs;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.realm.Settings;
import dev.jeton.schemas.events.Cause;
import dev.jeton.schemas.events.CutOff;
import dev.jeton.schemas.internal.Roster;
import dev.jeton.state.query.Deadline;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps each realm's names in Kafka, so that a removal is noticed across restarts and by every gateway at once. The
 * configuration that was loaded last says who exists: a gateway with an older one must not go on issuing tokens that
 * the cut-off has missed.
 */
public final class Rosters {
    private static final Logger LOG = LoggerFactory.getLogger(Rosters.class);
    private static final int CUT_OFFS_AT_ONCE = 200;

    private record Narrowed(Settings given, List<Roster> by, Settings result) {}

    private final KeyRing ring;
    private final CutOffs cutOffs;
    private volatile @Nullable Narrowed latest;

    public Rosters(KeyRing ring, CutOffs cutOffs) {
        this.ring = ring;
        this.cutOffs = cutOffs;
    }

    /** The settings without the names that have departed since they were loaded. Any thread may ask. */
    @SuppressWarnings("ReferenceEquality") // On every request, and both are replaced whenever they change.
    public Settings narrow(Settings given) {
        Narrowed known = latest;
        List<Roster> rosters = ring.rosters();
        if (known == null || known.given() != given || known.by() != rosters) {
            Map<String, Realm> realms = new LinkedHashMap<>(given.realms());
            rosters.forEach(roster -> realms.computeIfPresent(
                    roster.getRealm(),
                    (name, realm) -> realm.retaining(
                            present(roster.getClientsList(), roster.getDepartingClientsList()),
                            present(roster.getUsersList(), roster.getDepartingUsersList()))));
            known = new Narrowed(
                    given,
                    rosters,
                    new Settings(given.publicUrl(), Collections.unmodifiableMap(realms), given.regions()));
            latest = known;
        }
        return known.result();
    }

    /**
     * Records who is in the configuration now, and who is therefore departing. Blocks.
     *
     * @param isDropped says of a realm that the configuration lacks whether it has been removed
     */
    public void record(Settings settings, Predicate<String> isDropped) {
        ring.catchUp();
        Map<String, Roster> before =
                ring.rosters().stream().collect(Collectors.toMap(Roster::getRealm, roster -> roster));
        before.values().stream()
                .filter(roster ->
                        !settings.realms().containsKey(roster.getRealm()) && isDropped.test(roster.getRealm()))
                .forEach(roster -> update(roster, Set.of(), Set.of()));
        settings.realms()
                .forEach((name, realm) -> update(
                        before.getOrDefault(
                                name, Roster.newBuilder().setRealm(name).build()),
                        realm.clients().keySet(),
                        realm.users().keySet()));
    }

    /** Cuts off whoever is departing. Blocks. If it fails or is interrupted, any gateway's next call finishes the job. */
    public void seeOff() {
        for (Roster roster : ring.rosters()) {
            List<CutOff> departing = Stream.concat(
                            roster.getDepartingClientsList().stream()
                                    .map(CutOff.newBuilder()::setClientId)
                                    .map(CutOff.Builder::build),
                            roster.getDepartingUsersList().stream()
                                    .map(CutOff.newBuilder()::setUser)
                                    .map(CutOff.Builder::build))
                    .map(cutOff ->
                            cutOff.toBuilder().setRealm(roster.getRealm()).build())
                    .toList();
            for (int from = 0; from < departing.size(); from += CUT_OFFS_AT_ONCE) {
                Deadline deadline = new Deadline(System.nanoTime() + SECONDS.toNanos(10));
                departing.stream()
                        .skip(from)
                        .limit(CUT_OFFS_AT_ONCE)
                        .map(cutOff -> cutOffs.cut(cutOff, Cause.CONFIGURATION, "", deadline))
                        .toList()
                        .forEach(CompletableFuture::join);
            }
            // Unless another configuration has been loaded meanwhile, which the next call then sees to.
            if (!departing.isEmpty() && ring.rosters().contains(roster)) {
                ring.put(roster.toBuilder()
                        .clearDepartingClients()
                        .clearDepartingUsers()
                        .build());
                LOG.info(
                        "Revoked the tokens of the clients {} and users {}, which have left the realm {}.",
                        roster.getDepartingClientsList(),
                        roster.getDepartingUsersList(),
                        roster.getRealm());
            }
        }
    }

    private void update(Roster before, Set<String> clients, Set<String> users) {
        Roster after = Roster.newBuilder()
                .setRealm(before.getRealm())
                .addAllClients(new TreeSet<>(clients))
                .addAllUsers(new TreeSet<>(users))
                .addAllDepartingClients(departing(before.getDepartingClientsList(), before.getClientsList(), clients))
                .addAllDepartingUsers(departing(before.getDepartingUsersList(), before.getUsersList(), users))
                .build();
        if (!after.equals(before)) {
            ring.put(after);
        }
    }

    private static List<String> departing(List<String> already, List<String> before, Set<String> now) {
        return Stream.concat(already.stream(), before.stream().filter(name -> !now.contains(name)))
                .distinct()
                .toList();
    }

    // A name that is back waits until its earlier holder has been cut off.
    private static Predicate<String> present(List<String> names, List<String> departing) {
        Set<String> present = new HashSet<>(names);
        departing.forEach(present::remove);
        return present::contains;
    }
}
