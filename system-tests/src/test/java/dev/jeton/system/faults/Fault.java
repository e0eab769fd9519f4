package dev.jeton.system.faults;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/** The kinds of fault, each with its share of a round of 69. The slow ones are rare, to keep a run short. */
enum Fault {
    KILL_PROCESSOR(2),
    PAUSE_PROCESSOR(3),
    PAUSE_AROUND_THE_LIMITS(2),
    KILL_GATEWAY(4),
    KILL_LEADING_BROKER(2),
    WIPE_STATE(1),
    ADD_PROCESSOR(3),
    ROLLING_RESTART(2),
    KILL_ALL_BROKERS(2),
    KILL_MIRROR(2),
    CUT_REGIONS(6),
    CUT_PROCESSOR_FROM_KAFKA(4),
    CUT_GATEWAY_FROM_KAFKA(7),
    CUT_GATEWAY_FROM_PROCESSOR(6),
    JUMP_PROCESSOR_CLOCK(6),
    JUMP_GATEWAY_CLOCK(6),
    JUMP_BROKER_CLOCK(2),
    START_WITH_WRONG_CLOCK(1),
    MISTYPE_USER(3),
    START_WITH_OLD_CONFIG(2),
    START_WITHOUT_CONFIG(1),
    START_WITH_FOREIGN_STATE(1),
    DELETE_DENYLIST(1);

    private final int share;

    Fault(int share) {
        this.share = share;
    }

    static List<Fault> weightedRound() {
        return Stream.of(values())
                .flatMap(fault -> Collections.nCopies(fault.share, fault).stream())
                .toList();
    }

    /** One of each kind whose name matches. */
    static List<Fault> matching(String regex) {
        return Stream.of(values()).filter(fault -> fault.name().matches(regex)).toList();
    }

    /** Repeats a round, in a new seeded order each time. */
    static List<Fault> schedule(List<Fault> round, long seed, int count) {
        if (round.isEmpty()) {
            throw new IllegalArgumentException("No kind of fault was chosen from " + List.of(values()));
        }
        Random random = new Random(seed);
        List<Fault> schedule = new ArrayList<>();
        while (schedule.size() < count) {
            List<Fault> shuffled = new ArrayList<>(round);
            Collections.shuffle(shuffled, random);
            schedule.addAll(shuffled);
        }
        return schedule.subList(0, count);
    }
}
