package dev.jeton.system.faults;

import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** Breaks a deployment in one way at a time, and mends it again. It only touches processes that the test started. */
final class Saboteur {
    private final Stage stage;
    private final ProcessFaults processes;
    private final Map<Fault, Supplier<String>> faults = new EnumMap<>(Fault.class);
    private final List<Runnable> audits = new ArrayList<>();

    /** With the faults that any cluster allows. */
    Saboteur(Stage stage) {
        this.stage = stage;
        processes = new ProcessFaults(stage);
        faults.put(Fault.KILL_PROCESSOR, processes::killProcessor);
        faults.put(Fault.PAUSE_PROCESSOR, processes::pauseProcessor);
        faults.put(Fault.KILL_GATEWAY, processes::killGateway);
        faults.put(Fault.KILL_LEADING_BROKER, processes::killLeadingBroker);
        faults.put(Fault.WIPE_STATE, processes::wipeState);
        faults.put(Fault.ADD_PROCESSOR, processes::addProcessor);
        faults.put(Fault.ROLLING_RESTART, processes::rollingRestart);
    }

    /** With every kind of fault. */
    Saboteur(Stage stage, TwoRegions deployment) {
        this(stage);
        faults.put(Fault.PAUSE_AROUND_THE_LIMITS, processes::pauseAroundTheLimits);
        faults.put(Fault.KILL_ALL_BROKERS, processes::killAllBrokers);
        faults.put(Fault.KILL_MIRROR, () -> processes.killMirror(deployment.mirrors));

        LinkFaults links = new LinkFaults(stage, deployment);
        faults.put(Fault.CUT_REGIONS, links::cutRegions);
        faults.put(Fault.CUT_PROCESSOR_FROM_KAFKA, links::cutProcessorFromKafka);
        faults.put(Fault.CUT_GATEWAY_FROM_KAFKA, links::cutGatewayFromKafka);
        faults.put(Fault.CUT_GATEWAY_FROM_PROCESSOR, links::cutGatewayFromProcessor);

        ClockFaults clocks = new ClockFaults(stage, deployment);
        faults.put(Fault.JUMP_PROCESSOR_CLOCK, clocks::jumpProcessorClock);
        faults.put(Fault.JUMP_GATEWAY_CLOCK, clocks::jumpGatewayClock);
        faults.put(Fault.JUMP_BROKER_CLOCK, clocks::jumpBrokerClock);
        faults.put(Fault.START_WITH_WRONG_CLOCK, clocks::startWithWrongClock);

        ConfigFaults config = new ConfigFaults(stage, deployment);
        faults.put(Fault.MISTYPE_USER, config::mistypeUser);
        faults.put(Fault.START_WITH_OLD_CONFIG, config::startWithOldConfig);
        faults.put(Fault.START_WITHOUT_CONFIG, config::startWithoutConfig);
        audits.add(config::audit);

        StorageFaults storage = new StorageFaults(stage, deployment);
        faults.put(Fault.START_WITH_FOREIGN_STATE, storage::startWithForeignState);
        faults.put(Fault.DELETE_DENYLIST, storage::deleteDenylist);
    }

    List<Fault> kinds() {
        return List.copyOf(faults.keySet());
    }

    /** Returns what it hit, once every region serves again. */
    String inflict(Fault fault) {
        String target = faults.get(fault).get();
        stage.regions().forEach(stage.probes()::awaitService);
        stage.supervisor().checkExits();
        return target;
    }

    /** Checks the tokens that the faults hold themselves. */
    void audit() {
        audits.forEach(Runnable::run);
    }

    List<Duration> failovers() {
        return processes.failovers;
    }
}
