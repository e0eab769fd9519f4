package dev.jeton.benchmarks.load;

import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.IntFunction;
import org.HdrHistogram.Histogram;

/** A set of connections to a server on loopback, driven by the calling thread. */
public final class Load implements AutoCloseable {
    private static final long DRAIN_NANOS = SECONDS.toNanos(30);
    private static final Duration WARM_UP_STEP = Duration.ofSeconds(4);

    /** While the compiler has one of two cores, a rate can look flat and not be. */
    private static final int LEAST_STEPS = 9;

    private final Selector selector;
    private final List<Connection> connections = new ArrayList<>();
    private final Deque<Connection> idle = new ArrayDeque<>();

    public Load(int port, int connectionCount, IntFunction<Caller> callers) throws IOException {
        selector = Selector.open();
        InetSocketAddress address = new InetSocketAddress(InetAddress.getLoopbackAddress(), port);
        for (int i = 0; i < connectionCount; i++) {
            Connection connection = new Connection(address, selector, callers.apply(i));
            connection.open();
            connections.add(connection);
        }
        idle.addAll(connections);
    }

    /** Runs flat out until three steps have not beaten the three before them by 2%, or {@code most} has passed. */
    public void warmUp(Duration most) throws IOException {
        List<Double> rates = new ArrayList<>();
        while (rates.size() < most.dividedBy(WARM_UP_STEP)
                && (rates.size() < LEAST_STEPS || sumOfThree(rates, 3) > sumOfThree(rates, 6) * 1.02)) {
            rates.add(flatOut(WARM_UP_STEP).rate());
        }
    }

    private static double sumOfThree(List<Double> rates, int fromEnd) {
        return rates.stream().skip(rates.size() - fromEnd).limit(3).reduce(0.0, Double::sum);
    }

    /** Each connection asks again as soon as it has its answer. */
    public Reading flatOut(Duration time) throws IOException {
        return run(time, Long.MAX_VALUE, 0);
    }

    public Reading exactly(long requests) throws IOException {
        return run(Duration.ofHours(2), requests, 0);
    }

    /** Latency counts from when a request was due, so a stall cannot hide the requests that it delays. */
    public Reading onSchedule(double perSecond, Duration time) throws IOException {
        return run(time, Long.MAX_VALUE, 1e9 / perSecond);
    }

    private Reading run(Duration time, long requests, double intervalNanos) throws IOException {
        Tally tally = new Tally();
        long start = System.nanoTime();
        long sent = 0;
        for (long now = start; now - start < time.toNanos() && sent < requests; now = System.nanoTime()) {
            long due = intervalNanos == 0 ? now : start + (long) (sent * intervalNanos);
            if (due <= now && !idle.isEmpty()) {
                idle.remove().send(due);
                sent++;
            } else {
                receive(tally, idle.isEmpty() ? 100 : 1);
            }
        }
        for (long end = System.nanoTime(); idle.size() < connections.size(); ) {
            if (System.nanoTime() - end > DRAIN_NANOS) {
                throw new IOException("the server has stopped answering");
            }
            receive(tally, 100);
        }
        return new Reading(Duration.ofNanos(System.nanoTime() - start), tally.correct, tally.refused, tally.wrong);
    }

    private void receive(Tally tally, long waitMillis) throws IOException {
        selector.select(waitMillis);
        for (SelectionKey key : selector.selectedKeys()) {
            Connection connection = (Connection) key.attachment();
            Connection.Response response = connection.receive();
            // A server may close a connection that is not in use.
            if (response != null && (response.status() != 0 || !idle.contains(connection))) {
                tally.add(connection, response);
                idle.add(connection);
            }
        }
        selector.selectedKeys().clear();
    }

    @Override
    public void close() throws IOException {
        for (Connection connection : connections) {
            connection.close();
        }
        selector.close();
    }

    private static final class Tally {
        final Histogram correct = new Histogram(3);
        final Histogram refused = new Histogram(3);
        long wrong;

        void add(Connection connection, Connection.Response response) {
            long micros = NANOSECONDS.toMicros(System.nanoTime() - connection.dueNanos);
            if (response.status() >= 200 && response.status() < 400 && connection.caller.isCorrect(response.body())) {
                correct.recordValue(micros);
            } else if (response.status() == 503) {
                refused.recordValue(micros);
            } else {
                wrong++;
            }
        }
    }
}
