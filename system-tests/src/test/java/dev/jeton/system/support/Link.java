package dev.jeton.system.faults;

import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.IntSupplier;

/** A TCP relay to a port on loopback, which can be cut and mended. Thread-safe. */
final class Link implements AutoCloseable {
    enum Cut {
        /** Connections break, and new ones are closed at once. */
        RESET,
        /** Nothing arrives and nobody is told. What was sent meanwhile arrives late, once the link is mended. */
        SILENCE
    }

    private final ServerSocket listening;
    private final IntSupplier target;
    private final Set<Socket> callers = ConcurrentHashMap.newKeySet();
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private volatile CompletableFuture<Void> silenceOver = CompletableFuture.completedFuture(null);
    private volatile boolean resetting;

    Link(InetAddress address, int port, IntSupplier target) {
        this.target = target;
        try {
            listening = new ServerSocket(port, 200, address);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        threads.execute(this::accept);
    }

    int port() {
        return listening.getLocalPort();
    }

    /** Whether anybody is connected, without which a cut would be no fault. */
    boolean isInUse() {
        return !callers.isEmpty();
    }

    void cut(Cut how) {
        if (how == Cut.SILENCE) {
            silenceOver = new CompletableFuture<>();
        } else {
            resetting = true;
            callers.forEach(Link::close);
        }
    }

    void mend() {
        resetting = false;
        silenceOver.complete(null);
    }

    private void accept() {
        try {
            while (true) {
                Socket caller = listening.accept();
                callers.add(caller);
                threads.execute(() -> relay(caller));
            }
        } catch (IOException closed) {
            threads.shutdown();
        }
    }

    private void relay(Socket caller) {
        silenceOver.join();
        try (caller;
                Socket server = resetting ? null : new Socket(InetAddress.getLoopbackAddress(), target.getAsInt())) {
            if (server != null) {
                threads.execute(() -> copy(server, caller));
                copy(caller, server);
            }
        } catch (IOException serverIsDown) {
            // The caller learns of it when its connection closes.
        } finally {
            callers.remove(caller);
        }
    }

    private void copy(Socket from, Socket to) {
        byte[] buffer = new byte[32 << 10];
        try (to) {
            to.setTcpNoDelay(true);
            for (int count = read(from, buffer); count > 0; count = read(from, buffer)) {
                to.getOutputStream().write(buffer, 0, count);
            }
        } catch (IOException broken) {
            close(from);
        }
    }

    // In silence, not even the end of a connection gets through.
    private int read(Socket from, byte[] buffer) throws IOException {
        try {
            return from.getInputStream().read(buffer);
        } finally {
            silenceOver.join();
        }
    }

    private static void close(Closeable socket) {
        try {
            socket.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() {
        close(listening);
        callers.forEach(Link::close);
        silenceOver.complete(null);
    }
}
