package dev.jeton.gateway.admin.roster;

import com.google.protobuf.ByteString;
import dev.jeton.gateway.realm.Principal;
import dev.jeton.schemas.internal.Roster;
import dev.jeton.schemas.internal.Suspension;
import dev.jeton.state.query.RegionTime;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * How a realm's roster changes. A removed name is suspended for the grace period, and departing from then until its
 * tokens have been revoked. These functions read and write nothing else.
 */
final class RosterRules {
    private static final int REMEMBERED_FILES = 32;

    private RosterRules() {}

    static List<Principal> listed(Roster roster) {
        return principals(roster, roster.getClientsList(), roster.getUsersList());
    }

    static List<Principal> departing(Roster roster) {
        return principals(roster, roster.getDepartingClientsList(), roster.getDepartingUsersList());
    }

    /** The suspended and departing names. Their tokens are refused, although the stores may have them alive. */
    static Set<Principal> refused(Roster roster) {
        Set<Principal> refused = new LinkedHashSet<>(departing(roster));
        roster.getSuspensionsList().forEach(suspension -> refused.add(holderOf(roster, suspension)));
        return refused;
    }

    /** Whether these names were in force before, and have been replaced. */
    static boolean hasReplaced(Roster roster, Names names) {
        return roster.getReplacedList().contains(names.digest()) && names.digest() != digestOf(roster);
    }

    static long digestOf(Roster roster) {
        return Names.digestOf(listed(roster));
    }

    /** The roster once a configuration with these names is in force. */
    static Roster load(Roster before, Names names, long nowMs) {
        Roster.Builder after = before.toBuilder()
                .clearClients()
                .clearUsers()
                .clearSuspensions()
                .setGraceMs(names.graceMs());
        after.addAllClients(names.ofKind(Principal.Kind.CLIENT)).addAllUsers(names.ofKind(Principal.Kind.USER));
        after.setCredentials(ByteString.copyFrom(names.credentials().values().stream()
                .map(digests -> digests.get(0))
                .toList()));
        for (Suspension suspension : suspensionsAfter(before, names)) {
            List<ByteString> accepted = names.credentials().get(holderOf(before, suspension));
            // With another credential it may be somebody else, who must not inherit the tokens.
            if (accepted != null
                    && !suspension.getCredential().isEmpty()
                    && !accepted.contains(suspension.getCredential())) {
                depart(after, suspension);
            } else {
                after.addSuspensions(suspension);
            }
        }
        if (names.revokesOnPasswordChange()) {
            after.addAllDepartingUsers(withNewPassword(before, names));
        }
        if (digestOf(before) != names.digest()) {
            List<Long> replaced = Stream.concat(before.getReplacedList().stream(), Stream.of(digestOf(before)))
                    .filter(digest -> digest != names.digest())
                    .toList();
            after.clearReplaced()
                    .addAllReplaced(replaced.subList(Math.max(0, replaced.size() - REMEMBERED_FILES), replaced.size()));
        }
        Roster loaded = review(after.build(), nowMs, Optional::empty);
        return loaded.equals(before)
                ? before
                : loaded.toBuilder().setRevision(before.getRevision() + 1).build();
    }

    /** Lifts the suspensions of those who are back in time, and ends those whose grace period is over. */
    static Roster review(Roster before, long nowMs, RegionTime time) {
        if (before.getSuspensionsCount() == 0) {
            return before;
        }
        Set<Principal> listed = Set.copyOf(listed(before));
        Roster.Builder after = before.toBuilder().clearSuspensions();
        for (Suspension suspension : before.getSuspensionsList()) {
            boolean begun = suspension.getSinceMs() > 0;
            long endMs = suspension.getSinceMs() + before.getGraceMs();
            boolean over = begun && nowMs > endMs;
            if (listed.contains(holderOf(before, suspension)) && (!over || before.getGraceMs() == 0)) {
                continue;
            }
            if (before.getGraceMs() == 0 || (over && time.hasReached(endMs))) {
                depart(after, suspension);
            } else {
                after.addSuspensions(
                        begun
                                ? suspension
                                : suspension.toBuilder()
                                        .setSinceMs(time.latestOr(nowMs).orElse(0))
                                        .build());
            }
        }
        return after.build();
    }

    private static List<Suspension> suspensionsAfter(Roster before, Names names) {
        List<Suspension> suspensions = new ArrayList<>(before.getSuspensionsList());
        Set<Principal> refused = refused(before);
        List<Principal> listed = listed(before);
        for (int i = 0; i < listed.size(); i++) {
            Principal who = listed.get(i);
            if (!names.credentials().containsKey(who) && !refused.contains(who)) {
                Suspension.Builder suspension = Suspension.newBuilder().setCredential(credentialAt(i, before));
                suspensions.add((who.kind() == Principal.Kind.CLIENT
                                ? suspension.setClientId(who.name())
                                : suspension.setUser(who.name()))
                        .build());
            }
        }
        return suspensions;
    }

    private static List<String> withNewPassword(Roster before, Names names) {
        List<Principal> listed = listed(before);
        Set<Principal> refused = refused(before);
        return IntStream.range(before.getClientsCount(), listed.size())
                .filter(i -> {
                    List<ByteString> accepted = names.credentials().get(listed.get(i));
                    ByteString recorded = credentialAt(i, before);
                    return accepted != null
                            && !recorded.isEmpty()
                            && !accepted.contains(recorded)
                            && !refused.contains(listed.get(i));
                })
                .mapToObj(i -> listed.get(i).name())
                .toList();
    }

    // Empty in a roster of release one, which recorded no credentials.
    private static ByteString credentialAt(int index, Roster roster) {
        return roster.getCredentials().isEmpty()
                ? ByteString.EMPTY
                : roster.getCredentials().substring(index * Names.DIGEST_BYTES, (index + 1) * Names.DIGEST_BYTES);
    }

    private static void depart(Roster.Builder roster, Suspension suspension) {
        if (suspension.hasUser()) {
            roster.addDepartingUsers(suspension.getUser());
        } else {
            roster.addDepartingClients(suspension.getClientId());
        }
    }

    private static Principal holderOf(Roster roster, Suspension suspension) {
        return suspension.hasUser()
                ? Principal.user(roster.getRealm(), suspension.getUser())
                : Principal.client(roster.getRealm(), suspension.getClientId());
    }

    private static List<Principal> principals(Roster roster, List<String> clients, List<String> users) {
        return Stream.concat(
                        clients.stream().map(id -> Principal.client(roster.getRealm(), id)),
                        users.stream().map(name -> Principal.user(roster.getRealm(), name)))
                .toList();
    }
}
