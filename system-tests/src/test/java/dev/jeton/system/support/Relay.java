package dev.jeton.system.support;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.jeton.system.harness.Node;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** A TCP relay to a gateway, which a test can cut and point elsewhere. */
public final class Relay implements AutoCloseable {
    private final ServerSocket listening = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
    private final Set<Socket> open = ConcurrentHashMap.newKeySet();
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final StringBuffer answered = new StringBuffer();
    private final StringBuffer asked = new StringBuffer();
    private volatile int target;

    public Relay(Node gateway) throws IOException {
        target = gateway.port();
        threads.execute(this::accept);
    }

    public URI realmUrl(String realm) {
        return URI.create("http://127.0.0.1:" + listening.getLocalPort() + "/oauth2/realms/root/realms/" + realm);
    }

    /** All that gateways have sent through it. */
    public String answered() {
        return answered.toString();
    }

    public String asked() {
        return asked.toString();
    }

    public void cut() {
        target = 0;
        open.forEach(Relay::closeQuietly);
    }

    public void connectTo(Node gateway) {
        target = gateway.port();
    }

    private void accept() {
        try {
            while (true) {
                Socket caller = listening.accept();
                open.add(caller);
                threads.execute(() -> relay(caller));
            }
        } catch (IOException closed) {
            threads.shutdown();
        }
    }

    private void relay(Socket caller) {
        int port = target;
        try (caller;
                Socket gateway = port == 0 ? null : new Socket(InetAddress.getLoopbackAddress(), port)) {
            if (gateway != null) {
                threads.execute(() -> copy(caller, gateway, asked));
                copy(gateway, caller, answered);
            }
        } catch (IOException refused) {
            open.remove(caller);
        }
    }

    private static void copy(Socket from, Socket to, StringBuffer record) {
        byte[] buffer = new byte[8192];
        try (to) {
            for (int count = from.getInputStream().read(buffer);
                    count > 0;
                    count = from.getInputStream().read(buffer)) {
                record.append(new String(buffer, 0, count, ISO_8859_1));
                to.getOutputStream().write(buffer, 0, count);
            }
        } catch (IOException broken) {
            closeQuietly(from);
        }
    }

    private static void closeQuietly(Closeable socket) {
        try {
            socket.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() {
        closeQuietly(listening);
        cut();
    }
}
