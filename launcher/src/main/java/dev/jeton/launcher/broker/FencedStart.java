package dev.jeton.launcher.broker;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.jeton.processor.kafka.Deadlines;
import dev.jeton.state.query.Deadline;
import java.lang.reflect.Field;
import java.time.Duration;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.locks.LockSupport;
import kafka.server.BrokerServer;
import kafka.server.ControllerServer;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.message.BrokerHeartbeatRequestData;
import org.apache.kafka.common.message.RequestHeaderData;
import org.apache.kafka.common.security.auth.KafkaPrincipal;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.controller.ControllerRequestContext;
import scala.Option;

/**
 * Starts a lone node so that it never runs with leaderless partitions.
 *
 * <p>Kafka 4.4's transaction coordinator takes a partition without a leader for deleted, and calls a commit complete
 * without writing its markers. The processor's offsets then stay pending for ever. A lone broker gets there when its
 * registration lapses while it runs: after a pause, or after kill -9, when it starts as the leader that it was. So its
 * session never lapses, and a registration that a crash has left is fenced here, before the broker starts.
 */
final class FencedStart {
    static final Duration SESSION = Duration.ofDays(20);

    private static final Duration PATIENCE = Duration.ofMinutes(1);

    private FencedStart() {}

    static KafkaRaftServer start(KafkaConfig config) throws ReflectiveOperationException {
        KafkaRaftServer server = new KafkaRaftServer(config, Time.SYSTEM);
        ControllerServer controller = part(server, "controller", ControllerServer.class);
        controller.startup();
        awaitActive(controller);
        Optional<Long> leftOver = controller.metadataCache().getAliveBrokerEpoch(config.nodeId());
        if (leftOver.isEmpty()) {
            part(server, "broker", BrokerServer.class).startup();
            return server;
        }
        controller
                .controller()
                .processBrokerHeartbeat(
                        context(),
                        new BrokerHeartbeatRequestData()
                                .setBrokerId(config.nodeId())
                                .setBrokerEpoch(leftOver.get())
                                .setWantFence(true))
                .join();
        // This controller would hold the old session against the new one. The next knows only that it is fenced.
        server.shutdown();
        server.awaitShutdown();
        return start(config);
    }

    private static void awaitActive(ControllerServer server) {
        Deadline deadline = Deadlines.after(PATIENCE);
        while (!server.controller().isActive()
                || server.metadataCache().currentImage().isEmpty()) {
            if (Deadlines.hasPassed(deadline)) {
                throw new IllegalStateException("its controller did not become active");
            }
            LockSupport.parkNanos(MILLISECONDS.toNanos(10));
        }
        // It calls itself active a moment before it takes heartbeats. Any read queues up behind that moment.
        server.controller().findAllTopicIds(context()).join();
    }

    private static ControllerRequestContext context() {
        return new ControllerRequestContext(new RequestHeaderData(), KafkaPrincipal.ANONYMOUS, OptionalLong.empty());
    }

    // KafkaRaftServer only offers to start both at once.
    private static <T> T part(KafkaRaftServer server, String name, Class<T> type) throws ReflectiveOperationException {
        Field field = KafkaRaftServer.class.getDeclaredField(name);
        field.setAccessible(true);
        return type.cast(((Option<?>) field.get(server)).get());
    }
}
