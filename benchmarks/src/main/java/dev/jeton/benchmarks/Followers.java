package dev.jeton.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.jeton.benchmarks.load.FeedConnection;
import dev.jeton.benchmarks.load.Load;
import dev.jeton.benchmarks.load.Target;
import dev.jeton.system.harness.Node;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.URLConnection;
import java.nio.ByteBuffer;
import java.nio.channels.Selector;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.HdrHistogram.Histogram;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** How soon a crowd of followers at one gateway hears of a revocation, while others take snapshots. */
@Command(name = "followers", description = "The delay of a revocation at thousands of followers, beside snapshots.")
final class Followers implements Callable<Integer> {
    private static final int SAMPLE = 100;
    private static final int GAP_MS = 300;

    @Option(names = "--followers", description = "How many follow in all.")
    private int followers = 5_000;

    @Option(names = "--snapshots", description = "How many of them take one snapshot after another.")
    private int snapshots = 100;

    @Option(names = "--denied", description = "The revocations in a snapshot.")
    private int denied = 20_000;

    /** The size of a snapshot, and the cursor at its end. */
    private record Snapshot(long bytes, String cursor) {}

    /** For each revocation, when each follower heard of it. */
    private final List<List<Long>> heard =
            Stream.<List<Long>>generate(ArrayList::new).limit(2L * SAMPLE).toList();

    private final AtomicInteger hearings = new AtomicInteger();
    private final AtomicInteger taken = new AtomicInteger();
    private volatile boolean over;

    @Override
    public Integer call() throws Exception {
        ExecutorService threads = Executors.newFixedThreadPool(2);
        try (Node jeton = Subject.start("followers").awaitReady();
                Selector crowd = Selector.open()) {
            Target app = Subject.target(jeton, "ES256", "app");
            Target api = Subject.target(jeton, "ES256", "api");
            Iterator<String> doomed = app.issue(denied).iterator();
            try (Load load = new Load(app.port(), 64, i -> app.revoking(doomed::next, token -> {}))) {
                load.exactly(denied);
            }
            List<String> tokens = app.issue(2 * SAMPLE);
            Snapshot snapshot = takeSnapshot(api);
            for (int i = 0; i < followers - snapshots; i++) {
                var unused = new FeedConnection(api, snapshot.cursor(), crowd);
                LockSupport.parkNanos(MILLISECONDS.toNanos(1));
            }
            List<Future<Void>> readers =
                    List.of(threads.submit(() -> follow(crowd)), threads.submit(() -> takeSnapshots(api, snapshot)));
            List<Long> answered = revoke(app, tokens);
            over = true;
            for (Future<Void> reader : readers) {
                reader.get();
            }
            report(answered, snapshot, Subject.peakResidentMb(jeton.process()));
        } finally {
            threads.shutdownNow();
        }
        return 0;
    }

    private Snapshot takeSnapshot(Target api) throws IOException {
        URLConnection connection = api.tokenUrl().resolve("revocations").toURL().openConnection();
        connection.setRequestProperty("Authorization", api.basic());
        try (BufferedReader lines = new BufferedReader(new InputStreamReader(connection.getInputStream(), UTF_8))) {
            long bytes = 0;
            int tokens = 0;
            for (String line = lines.readLine(); line != null; line = lines.readLine()) {
                bytes += line.length() + 1;
                tokens += line.equals("event: token") ? 1 : 0;
                if (tokens >= denied && line.startsWith("id: ")) {
                    return new Snapshot(bytes, line.substring("id: ".length()));
                }
            }
        }
        throw new IOException("the snapshot is incomplete");
    }

    // At random moments, so that they do not keep step with the heartbeats.
    private List<Long> revoke(Target app, List<String> tokens) throws IOException {
        List<Long> answered = new ArrayList<>();
        try (Load load = new Load(
                app.port(),
                1,
                i -> app.revoking(() -> tokens.get(answered.size()), token -> answered.add(System.nanoTime())))) {
            while (answered.size() < tokens.size()) {
                LockSupport.parkNanos(
                        MILLISECONDS.toNanos(ThreadLocalRandom.current().nextInt(2 * GAP_MS)));
                load.exactly(1);
            }
        }
        long start = System.nanoTime();
        while (hearings.get() < tokens.size() * (followers - snapshots)) {
            if (Figures.secondsSince(start) > 30) {
                throw new IOException("not every follower has heard of every revocation");
            }
            LockSupport.parkNanos(MILLISECONDS.toNanos(100));
        }
        return answered;
    }

    private Void follow(Selector crowd) throws IOException {
        ByteBuffer buffer = ByteBuffer.allocateDirect(1 << 16);
        while (!over) {
            for (FeedConnection follower : ready(crowd)) {
                int before = follower.tokens();
                for (int token = follower.readTokens(buffer) - 1; token >= before; token--) {
                    heard.get(token).add(System.nanoTime());
                    hearings.incrementAndGet();
                }
            }
        }
        return null;
    }

    private Void takeSnapshots(Target api, Snapshot snapshot) throws IOException {
        ByteBuffer buffer = ByteBuffer.allocateDirect(1 << 18);
        try (Selector selector = Selector.open()) {
            for (int started = 0; !over; ) {
                for (; started - taken.get() < snapshots; started++) {
                    var unused = new FeedConnection(api, "", selector);
                }
                for (FeedConnection follower : ready(selector)) {
                    if (follower.read(buffer) >= snapshot.bytes()) {
                        follower.close();
                        taken.incrementAndGet();
                    }
                }
            }
        }
        return null;
    }

    private static List<FeedConnection> ready(Selector selector) throws IOException {
        List<FeedConnection> ready = new ArrayList<>();
        selector.select(key -> ready.add((FeedConnection) key.attachment()), 100);
        return ready;
    }

    // The first half was for warming up.
    private void report(List<Long> answered, Snapshot snapshot, long residentMb) {
        Histogram delays = new Histogram(3);
        for (int token = SAMPLE; token < answered.size(); token++) {
            for (long at : heard.get(token)) {
                delays.recordValue(Math.max(0, NANOSECONDS.toMillis(at - answered.get(token))));
            }
        }
        Figures.print(
                "From a revocation's 200 to each of %,d followers, over %d revocations: median %d ms, p99 %d ms, most %d ms",
                followers - snapshots,
                SAMPLE,
                delays.getValueAtPercentile(50),
                delays.getValueAtPercentile(99),
                delays.getMaxValue());
        Figures.print(
                "Meanwhile %d others took %,d snapshots of %.1f MB in %.0f s. Peak resident memory: %d MB",
                snapshots,
                taken.get(),
                snapshot.bytes() / 1e6,
                (answered.get(answered.size() - 1) - answered.get(0)) / 1e9,
                residentMb);
    }
}
