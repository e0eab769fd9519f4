package dev.jeton.system.faults;

import static dev.jeton.system.faults.ProcessFaults.nameOf;

import dev.jeton.system.harness.Node;
import java.time.Duration;

/** Wall clocks that are wrong, one process at a time. Each method mends what it breaks. */
final class ClockFaults {
    private static final Duration LEAST = Duration.ofSeconds(2);
    private static final Duration MOST_FOR_A_NODE = Duration.ofDays(3650);

    /** Kafka times sessions and transactions by the wall clock, and refuses records from its future. */
    private static final Duration MOST_FOR_A_BROKER = Duration.ofSeconds(20);

    private final Stage stage;
    private final TwoRegions deployment;

    ClockFaults(Stage stage, TwoRegions deployment) {
        this.stage = stage;
        this.deployment = deployment;
    }

    String jumpProcessorClock() {
        return jump(stage.anyOwner());
    }

    String jumpGatewayClock() {
        return jump(stage.any(deployment.eu.gateways()));
    }

    String jumpBrokerClock() {
        Duration offset = anyOffset(MOST_FOR_A_BROKER);
        deployment.clockOfFirstBroker().set(offset);
        stage.holdSeconds(3, 5);
        deployment.clockOfFirstBroker().set(Duration.ZERO);
        return "broker 1 by " + offset;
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

    private String jump(Node victim) {
        Duration offset = anyOffset(MOST_FOR_A_NODE);
        setAndAwait(victim, offset);
        stage.holdSeconds(2, 5);
        setAndAwait(victim, Duration.ZERO);
        return nameOf(victim) + " by " + offset;
    }

    // The metric shows that the process does see the offset, without which this would be no fault.
    private void setAndAwait(Node node, Duration offset) {
        deployment.clockOf(node).set(offset);
        stage.supervisor()
                .await(
                        "a skew of " + offset + " at " + nameOf(node),
                        () -> Math.abs(node.metric("jeton_clock_skew_seconds") - offset.toSeconds()) < 1);
    }

    /** Ahead or behind, with every order of magnitude as likely. */
    private Duration anyOffset(Duration most) {
        double seconds = Math.exp(stage.random().nextDouble(Math.log(LEAST.toSeconds()), Math.log(most.toSeconds())));
        return Duration.ofSeconds(Math.round(stage.random().nextBoolean() ? seconds : -seconds));
    }
}
