package dev.jeton.gateway.http.outbound;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.jeton.gateway.realm.Subnet;
import dev.jeton.verifier.internal.Uris;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.ProxySelector;
import java.net.SocketAddress;
import java.net.URI;
import java.net.URLDecoder;
import java.net.http.HttpRequest;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The proxy that {@code HTTPS_PROXY} names, for https URLs that are neither on loopback nor in {@code NO_PROXY}. */
final class EnvironmentProxy extends ProxySelector {
    private static final Logger LOG = LoggerFactory.getLogger(EnvironmentProxy.class);
    private static final Pattern FORMAT =
            Pattern.compile("(?i)(?:http://)?(?:(.*)@)?([\\w.-]++|\\[[\\p{XDigit}:.]++])(?::(\\d{1,5}))?/?");
    private static final String ALWAYS_DIRECT = "localhost,127.0.0.0/8,::1,";
    private static final String BASIC_IN_TUNNELS = "jdk.http.auth.tunneling.disabledSchemes";

    /** Who Jeton is to the proxy. */
    record Login(String host, int port, String user, String password) {
        /** Never the password. */
        @Override
        public String toString() {
            return host;
        }
    }

    private final InetSocketAddress address;
    private final @Nullable String userInfo;
    private final List<String> exceptions;

    private EnvironmentProxy(InetSocketAddress address, @Nullable String userInfo, List<String> exceptions) {
        this.address = address;
        this.userInfo = userInfo;
        this.exceptions = exceptions;
    }

    static Optional<EnvironmentProxy> of(Map<String, String> environment) {
        Optional<String> given = variable("HTTPS_PROXY", environment);
        if (given.isEmpty()) {
            return Optional.empty();
        }
        Matcher parts = FORMAT.matcher(given.get());
        int port = parts.matches() ? Integer.parseInt(requireNonNullElse(parts.group(3), "80")) : 0;
        if (port < 1 || port > 0xffff || requireNonNullElse(parts.group(1), "").contains("://")) {
            // Without the value, which may hold a password.
            LOG.warn(
                    "HTTPS_PROXY is ignored, since it is not of the form http://host:port or http://user:password@host:port.");
            return Optional.empty();
        }
        if (parts.group(1) != null && System.getProperty(BASIC_IN_TUNNELS) == null) {
            // The JDK would otherwise drop the password that the operator has given for this very purpose.
            System.setProperty(BASIC_IN_TUNNELS, "");
        }
        String direct =
                ALWAYS_DIRECT + variable("NO_PROXY", environment).orElse("").toLowerCase(Locale.ROOT);
        return Optional.of(new EnvironmentProxy(
                InetSocketAddress.createUnresolved(parts.group(2), port),
                parts.group(1),
                List.of(direct.split("[,\\s]++"))));
    }

    private static Optional<String> variable(String name, Map<String, String> environment) {
        return Stream.of(name, name.toLowerCase(Locale.ROOT))
                .map(spelling -> environment.getOrDefault(spelling, "").strip())
                .filter(value -> !value.isEmpty())
                .findFirst();
    }

    /** Adds the proxy's password to a request that goes through it. The JDK sends it to the proxy alone. */
    void authorize(HttpRequest.Builder request) {
        login().filter(login -> isFor(request.build().uri()))
                .ifPresent(login -> request.header(
                        "Proxy-Authorization",
                        "Basic "
                                + Base64.getEncoder()
                                        .encodeToString((login.user() + ":" + login.password()).getBytes(UTF_8))));
    }

    /** Empty if the proxy needs no password. */
    Optional<Login> login() {
        return Optional.ofNullable(userInfo)
                .map(encoded -> URLDecoder.decode(
                                Uris.escapeStrays(encoded.getBytes(UTF_8)).replace("+", "%2B"), UTF_8)
                        .split(":", 2))
                .map(pair ->
                        new Login(address.getHostString(), address.getPort(), pair[0], pair.length > 1 ? pair[1] : ""));
    }

    @Override
    public List<Proxy> select(URI url) {
        return List.of(isFor(url) ? new Proxy(Proxy.Type.HTTP, address) : Proxy.NO_PROXY);
    }

    @Override
    public void connectFailed(URI url, SocketAddress proxy, IOException failure) {
        // There is no other proxy to turn to, and Fetcher logs the failure.
    }

    private boolean isFor(URI url) {
        return "https".equalsIgnoreCase(url.getScheme()) && exceptions.stream().noneMatch(entry -> covers(entry, url));
    }

    // As curl and Go read it: a domain with its subdomains, perhaps with a port, or a range of addresses, or "*".
    private static boolean covers(String entry, URI url) {
        String host = url.getHost().toLowerCase(Locale.ROOT);
        Optional<Subnet> range = Subnet.parse(entry);
        if (range.isPresent()) {
            return Subnet.addressOf(host).filter(range.get()::contains).isPresent();
        }
        String domain = "." + entry.replaceFirst("^\\*?\\.", "");
        return entry.equals("*")
                || ("." + host).endsWith(domain)
                || ("." + host + ":" + (url.getPort() < 0 ? 443 : url.getPort())).endsWith(domain);
    }
}
