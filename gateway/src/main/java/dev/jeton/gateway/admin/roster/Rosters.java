package dev.jeton.gateway.admin.roster;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.jeton.gateway.keys.KeyRing;
import dev.jeton.gateway.realm.Principal;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.realm.Settings;
import dev.jeton.gateway.token.format.References;
import dev.jeton.gateway.token.log.CutOffs;
import dev.jeton.gateway.token.log.Initiator;
import dev.jeton.schemas.internal.Roster;
import dev.jeton.state.query.Deadline;
import dev.jeton.state.query.RegionTime;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps each realm's names in Kafka, so that a removal is noticed across restarts and by every gateway at once. The
 * configuration that was loaded last says who exists, except that a gateway which starts with an old one waits until no
 * other has the current one. One thread calls it, and its methods block, apart from {@link #narrow}.
 */
public final class Rosters {
    private static final Logger LOG = LoggerFactory.getLogger(Rosters.class);
    private static final int CUT_OFFS_AT_ONCE = 200;

    private record Narrowed(Settings given, List<Roster> by, Settings result) {}

    private record Recorded(Names names, long revision) {}

    private final KeyRing ring;
    private final Gateways gateways;
    private final CutOffs cutOffs;
    private final RegionTime regionTime;
    private final LongSupplier clock;
    private final Map<String, Recorded> recorded = new HashMap<>();
    private final Map<String, Names> heldBack = new ConcurrentHashMap<>();
    private volatile @Nullable Narrowed latest;

    public Rosters(KeyRing ring, Gateways gateways, CutOffs cutOffs, RegionTime regionTime, LongSupplier clock) {
        this.ring = ring;
        this.gateways = gateways;
        this.cutOffs = cutOffs;
        this.regionTime = regionTime;
        this.clock = clock;
    }

    /** The settings without the names that the rosters lack or refuse. Any thread may ask. */
    @SuppressWarnings("ReferenceEquality") // On every request, and both are replaced whenever they change.
    public Settings narrow(Settings given) {
        Narrowed known = latest;
        List<Roster> rosters = ring.rosters();
        if (known == null || known.given() != given || known.by() != rosters) {
            known = new Narrowed(given, rosters, narrow(given, rosters));
            latest = known;
        }
        return known.result();
    }

    // A name that is back waits until its suspension is lifted, or its earlier holder has been cut off.
    private static Settings narrow(Settings given, List<Roster> rosters) {
        Map<String, Realm> realms = new LinkedHashMap<>(given.realms());
        Set<Principal> refused = new HashSet<>();
        for (Roster roster : rosters) {
            refused.addAll(RosterRules.refused(roster));
            Set<Principal> present = new HashSet<>(RosterRules.listed(roster));
            present.removeAll(refused);
            realms.computeIfPresent(
                    roster.getRealm(),
                    (name, realm) -> realm.retaining(
                            id -> present.contains(Principal.client(name, id)),
                            user -> present.contains(Principal.user(name, user))));
        }
        return new Settings(
                given.publicUrl(),
                Collections.unmodifiableMap(realms),
                given.regions(),
                given.trustedProxies(),
                given.mutualTls(),
                Collections.unmodifiableSet(refused));
    }

    /** How many realms this gateway has an old configuration for. Any thread may ask. */
    public int outdatedRealms() {
        return heldBack.size();
    }

    /**
     * Records the configuration that this gateway starts with.
     *
     * @param alone whether no other gateway can exist. If one can, a realm that this file lacks may be that one's
     */
    public void start(Settings settings, boolean alone) {
        for (Names names : announce(settings, realm -> alone)) {
            Roster roster = rosterOf(names.realm());
            if (!alone && RosterRules.hasReplaced(roster, names) && gateways.anyHas(roster)) {
                heldBack.put(names.realm(), names);
                LOG.warn(
                        "This gateway has an older configuration of the realm {} than another has, so it serves only the names that both have. To go back to it, give it to every gateway.",
                        names.realm());
            } else {
                record(names);
            }
        }
    }

    /** Records a configuration that the operator has changed, or asked for, while this gateway runs. */
    public void reload(Settings previous, Settings next) {
        announce(next, previous.realms()::containsKey).forEach(this::record);
    }

    /** Takes the steps that are due. If it fails or is interrupted, any gateway's next call finishes the job. */
    public void review() {
        gateways.renew();
        heldBack.values().stream()
                .filter(names -> !gateways.anyHas(rosterOf(names.realm()))
                        || !RosterRules.hasReplaced(rosterOf(names.realm()), names))
                .toList()
                .forEach(names -> {
                    LOG.info("This gateway's configuration of the realm {} is in force now.", names.realm());
                    record(names);
                });
        // Another gateway's review may have begun before this one's record, and overwritten it.
        List.copyOf(recorded.values()).stream().filter(this::isOverwritten).forEach(own -> record(own.names()));
        RegionTime time = regionTime.once();
        for (Roster roster : ring.rosters()) {
            replace(roster, RosterRules.review(roster, clock.getAsLong(), time));
        }
        ring.rosters().forEach(this::revokeDeparting);
    }

    private List<Names> announce(Settings settings, Predicate<String> isDropped) {
        List<Names> all = namesIn(settings, ring, isDropped);
        gateways.announce(all);
        return all;
    }

    /** {@code isDropped} says of a realm that the configuration lacks whether it has been removed. */
    static List<Names> namesIn(Settings settings, KeyRing ring, Predicate<String> isDropped) {
        ring.catchUp();
        References keyed = new References(ring.tokenKey());
        return Stream.concat(
                        settings.realms().values().stream().map(realm -> Names.of(realm, keyed)),
                        ring.rosters().stream()
                                .filter(roster -> !settings.realms().containsKey(roster.getRealm())
                                        && isDropped.test(roster.getRealm()))
                                .map(Names::noneFor))
                .toList();
    }

    private void record(Names names) {
        Roster before = rosterOf(names.realm());
        Roster after = RosterRules.load(before, names, clock.getAsLong());
        if (!after.equals(before)) {
            ring.put(after);
            report(before, after);
        }
        recorded.put(names.realm(), new Recorded(names, after.getRevision()));
        heldBack.remove(names.realm());
    }

    // Whether an older revision has replaced this gateway's record. One without a revision is release one's, and
    // stands.
    private boolean isOverwritten(Recorded own) {
        long revision = rosterOf(own.names().realm()).getRevision();
        return revision > 0 && revision < own.revision();
    }

    /**
     * Writes a changed roster, and says whether it did. If another configuration was loaded meanwhile, it leaves that
     * to the next review.
     */
    private boolean replace(Roster before, Roster after) {
        if (after.equals(before)) {
            return false;
        }
        ring.catchUp();
        boolean current = ring.rosters().contains(before);
        if (current) {
            ring.put(after);
        }
        return current;
    }

    private void revokeDeparting(Roster roster) {
        List<Principal> departing = RosterRules.departing(roster);
        for (int from = 0; from < departing.size(); from += CUT_OFFS_AT_ONCE) {
            Deadline deadline = new Deadline(System.nanoTime() + SECONDS.toNanos(10));
            departing.stream()
                    .skip(from)
                    .limit(CUT_OFFS_AT_ONCE)
                    .map(who -> cutOffs.cut(who.cutOff(), Initiator.CONFIGURATION, deadline))
                    .toList()
                    .forEach(CompletableFuture::join);
        }
        if (replace(
                roster,
                roster.toBuilder().clearDepartingClients().clearDepartingUsers().build())) {
            LOG.info(
                    "Revoked the tokens of the clients {} and users {}, which have left the realm {} or have a new password there.",
                    roster.getDepartingClientsList(),
                    roster.getDepartingUsersList(),
                    roster.getRealm());
        }
    }

    private static void report(Roster before, Roster after) {
        Set<Principal> earlier = RosterRules.refused(before);
        Set<Principal> now = RosterRules.refused(after);
        Set<Principal> departing = Set.copyOf(RosterRules.departing(after));
        now.stream()
                .filter(who -> !earlier.contains(who) && !departing.contains(who))
                .forEach(who -> LOG.warn(
                        "The {} is suspended. Put it back within {} s to keep its tokens.",
                        who,
                        MILLISECONDS.toSeconds(after.getGraceMs())));
        earlier.stream()
                .filter(who -> !now.contains(who))
                .forEach(who -> LOG.info("The {} is back, with its tokens.", who));
    }

    private Roster rosterOf(String realm) {
        return rosterOf(realm, ring);
    }

    public static Roster rosterOf(String realm, KeyRing ring) {
        return ring.rosters().stream()
                .filter(roster -> roster.getRealm().equals(realm))
                .findFirst()
                .orElse(Roster.newBuilder().setRealm(realm).build());
    }
}
