package dev.jeton.launcher.host;

import dev.jeton.gateway.config.text.Problem;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Finds out early whether a port can be had, before anything has been created. */
public final class Ports {
    public static final String LOOPBACK = "127.0.0.1";

    // Their servers may not listen yet, so the system could offer them again.
    private static final Set<Integer> CLAIMED = ConcurrentHashMap.newKeySet();

    private Ports() {}

    /** The address to listen on. For port 0, it has one that is free now. */
    public static InetSocketAddress claim(String host, int port, String flag) {
        if (port < 0 || port > 65_535) {
            throw new Problem(flag + " must be between 0 and 65535, not " + port + ".");
        }
        InetSocketAddress address = new InetSocketAddress(host, port);
        if (address.isUnresolved()) {
            throw new Problem("The host " + host + " is not known.");
        }
        try (ServerSocket probe = new ServerSocket()) {
            probe.bind(address);
            boolean fresh = CLAIMED.add(probe.getLocalPort());
            return fresh || port != 0
                    ? new InetSocketAddress(address.getAddress(), probe.getLocalPort())
                    : claim(host, 0, flag);
        } catch (IOException e) {
            throw new Problem(
                    "Cannot listen on " + host + ":" + port + " (" + e.getMessage()
                            + "); stop what uses it, or choose another with " + flag + ".",
                    e);
        }
    }

    public static int free() {
        return claim(LOOPBACK, 0, "--port").getPort();
    }
}
