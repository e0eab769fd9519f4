package dev.jeton.system.support;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.jeton.system.harness.Node;
import java.io.ByteArrayOutputStream;
import java.net.InetAddress;
import java.net.URI;

/** A {@link Link} to a gateway that remembers what passed, and that a test can point at another gateway. */
public final class Relay implements AutoCloseable {
    private final ByteArrayOutputStream asked = new ByteArrayOutputStream();
    private final ByteArrayOutputStream answered = new ByteArrayOutputStream();
    private final Link link;
    private volatile int target;

    public Relay(Node gateway) {
        target = gateway.port();
        link = new Link(InetAddress.getLoopbackAddress(), 0, () -> target, asked, answered);
    }

    public URI realmUrl(String realm) {
        return URI.create("http://127.0.0.1:" + link.port() + "/oauth2/realms/root/realms/" + realm);
    }

    /** All that gateways have sent through it. */
    public String answered() {
        return answered.toString(ISO_8859_1);
    }

    public String asked() {
        return asked.toString(ISO_8859_1);
    }

    public void cut() {
        link.cut(Link.Cut.RESET);
    }

    public void connectTo(Node gateway) {
        target = gateway.port();
        link.mend();
    }

    @Override
    public void close() {
        link.close();
    }
}
