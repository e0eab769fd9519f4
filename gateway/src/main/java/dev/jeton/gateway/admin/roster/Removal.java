package dev.jeton.gateway.admin.roster;

import dev.jeton.gateway.keys.KeyRing;
import dev.jeton.gateway.realm.Principal;
import dev.jeton.gateway.realm.Settings;
import dev.jeton.schemas.internal.Roster;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/**
 * A client or user whose tokens a configuration would end.
 *
 * @param grace how long they would be only suspended. Zero if they would be revoked at once
 */
public record Removal(Principal who, Duration grace) {
    /** What loading these settings would do to the region. It changes nothing. */
    public static List<Removal> by(Settings settings, KeyRing ring, long nowMs) {
        List<Removal> removals = new ArrayList<>();
        for (Names names : Rosters.namesIn(settings, ring, realm -> true)) {
            Roster before = Rosters.rosterOf(names.realm(), ring);
            Roster after = RosterRules.load(before, names, nowMs);
            Set<Principal> revoked = Set.copyOf(RosterRules.departing(after));
            Set<Principal> decided = Set.copyOf(RosterRules.departing(before));
            RosterRules.refused(after).stream()
                    .filter(who -> !decided.contains(who))
                    .forEach(who -> removals.add(
                            new Removal(who, Duration.ofMillis(revoked.contains(who) ? 0 : after.getGraceMs()))));
        }
        return removals;
    }
}
