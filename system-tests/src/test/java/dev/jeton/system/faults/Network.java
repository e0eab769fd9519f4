package dev.jeton.system.faults;

import dev.jeton.system.harness.Product;
import dev.jeton.system.support.Link;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Links that can be cut for one caller alone. Servers advertise themselves as {@code localhost}. A caller's JVM gets a
 * hosts file in which that name is a loopback address of its own, where a {@link Link} listens on each server's port.
 */
final class Network implements AutoCloseable {
    static final String HOST = "localhost";

    private final Map<Path, InetAddress> addresses = new HashMap<>();
    private final Map<Path, List<Link>> links = new HashMap<>();

    /** Gives the process in this folder its address, and returns the JVM option that makes it use that. */
    String join(Path caller) {
        try {
            InetAddress address = InetAddress.getByAddress(new byte[] {127, 0, 1, (byte) (10 + addresses.size())});
            addresses.put(caller, address);
            Path hosts = Product.write(caller.resolve("hosts"), address.getHostAddress() + " " + HOST + "\n");
            return "-Djdk.net.hosts.file=" + hosts.getFileName();
        } catch (UnknownHostException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Lets every caller that has joined reach these ports. */
    void expose(Collection<Integer> ports) {
        addresses.forEach((caller, address) -> ports.forEach(port ->
                links.computeIfAbsent(caller, none -> new ArrayList<>()).add(new Link(address, port, () -> port))));
    }

    List<Link> links(Path caller, Collection<Integer> ports) {
        return links.get(caller).stream()
                .filter(link -> ports.contains(link.port()))
                .toList();
    }

    @Override
    public void close() {
        links.values().forEach(ofCaller -> ofCaller.forEach(Link::close));
    }
}
