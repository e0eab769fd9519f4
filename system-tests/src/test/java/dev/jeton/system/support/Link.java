package dev.jeton.system.support;

import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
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
public final class Link implements AutoCloseable {
    public enum Cut {
        /** Connections break, and new ones are closed at once. */
        RESET,
        /** Nothing arrives and nobody is told. What was sent meanwhile arrives late, once the link is mended. */
        SILENCE
    }

    private final ServerSocket listening;
    private final IntSupplier target;
    private final OutputStream asked;
    private final OutputStream answered;
    private final Set<Socket> callers = ConcurrentHashMap.newKeySet();
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private volatile CompletableFuture<Void> silenceOver = CompletableFuture.completedFuture(null);
    private volatile boolean resetting;

    public Link(InetAddress address, int port, IntSupplier target) {
        this(address, port, target, OutputStream.nullOutputStream(), OutputStream.nullOutputStream());
    }

    /** Also copies what callers send to {@code asked}, and what they get to {@code answered}. */
    Link(InetAddress address, int port, IntSupplier target, OutputStream asked, OutputStream answered) {
        this.target = target;
        this.asked = asked;
        this.answered = answered;
        try {
            listening = new ServerSocket(port, 200, address);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        threads.execute(this::accept);
    }

    public int port() {
        return listening.getLocalPort();
    }

    /** Whether anybody is connected, without which a cut would be no fault. */
    public boolean isInUse() {
        return !callers.isEmpty();
    }

    public void cut(Cut how) {
        if (how == Cut.SILENCE) {
            silenceOver = new CompletableFuture<>();
        } else {
            resetting = true;
            callers.forEach(Link::close);
        }
    }

    public void mend() {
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
                threads.execute(() -> copy(server, caller, answered));
                copy(caller, server, asked);
            }
        } catch (IOException serverIsDown) {
            // The caller learns of it when its connection closes.
        } finally {
            callers.remove(caller);
        }
    }

    private void copy(Socket from, Socket to, OutputStream record) {
        byte[] buffer = new byte[32 << 10];
        try (to) {
            to.setTcpNoDelay(true);
            for (int count = read(from, buffer); count > 0; count = read(from, buffer)) {
                record.write(buffer, 0, count);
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
