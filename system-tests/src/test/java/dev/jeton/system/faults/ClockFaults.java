package dev.jeton.system.faults;

import static dev.jeton.system.faults.ProcessFaults.nameOf;

import dev.jeton.system.harness.Node;
import dev.jeton.system.support.FakeClock;
import java.time.Duration;

/** Wall clocks that are wrong, one process at a time. Each method mends what it breaks. */
final class ClockFaults {
    private static final Duration LEAST = Duration.ofSeconds(2);
    private static final Duration MOST_FOR_A_NODE = Duration.ofDays(3650);

    /** Kafka times sessions and transactions by the wall clock, and refuses records from its future. */
    private static final Duration MOST_FOR_A_BROKER = Duration.ofSeconds(20);

    /** The longest that a process takes to notice a change. */
    private static final Duration DELAY = Duration.ofSeconds(2);

    private final Stage stage;
    private final TwoRegions deployment;

    ClockFaults(Stage stage, TwoRegions deployment) {
        this.stage = stage;
        this.deployment = deployment;
    }

    String jumpProcessorClock() {
        Node victim = stage.anyOwner();
        return nameOf(victim) + " by " + jump(deployment.clockOf(victim), MOST_FOR_A_NODE);
    }

    String jumpGatewayClock() {
        Node victim = stage.any(deployment.eu.gateways());
        return nameOf(victim) + " by " + jump(deployment.clockOf(victim), MOST_FOR_A_NODE);
    }

    String jumpBrokerClock() {
        return "broker 1 by " + jump(deployment.clockOfFirstBroker(), MOST_FOR_A_BROKER);
    }

    String startWithWrongClock() {
        Node victim = stage.anyOwner();
        Duration offset = anyOffset(MOST_FOR_A_NODE);
        stage.supervisor().stop(victim.process());
        deployment.clockOf(victim).set(offset);
        victim.start().awaitReady();
        stage.holdSeconds(3, 5);
        stage.supervisor().stop(victim.process());
        deployment.clockOf(victim).set(Duration.ZERO);
        victim.start().awaitReady();
        return nameOf(victim) + " by " + offset;
    }

    private Duration jump(FakeClock clock, Duration most) {
        Duration offset = anyOffset(most);
        clock.set(offset);
        stage.holdSeconds(3, 5);
        clock.set(Duration.ZERO);
        stage.supervisor().hold(DELAY);
        return offset;
    }

    /** Ahead or behind, with every order of magnitude as likely. */
    private Duration anyOffset(Duration most) {
        double seconds = Math.exp(stage.random().nextDouble(Math.log(LEAST.toSeconds()), Math.log(most.toSeconds())));
        return Duration.ofSeconds(Math.round(stage.random().nextBoolean() ? seconds : -seconds));
    }
}
