package dev.jeton.gateway.http;

import dev.jeton.gateway.realm.Settings;
import dev.jeton.gateway.realm.Subnet;
import dev.jeton.http.CertificateHeader;
import dev.jeton.http.RawRequest;
import java.net.InetAddress;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What proxies say about a request. Only those in {@code trustedProxies} are believed. */
final class Forwarding {
    private static final Pattern WITH_PORT = Pattern.compile("(\\[[^]]*+]|[\\d.]++):\\d{1,5}");

    private Forwarding() {}

    /**
     * The caller's address. Each proxy appends its own peer to {@code X-Forwarded-For}, so this reads from the right,
     * and stops at the first address that is no trusted proxy. Whatever is left of that is the caller's own invention.
     */
    static InetAddress caller(RawRequest request, Settings settings) {
        InetAddress caller = request.peer();
        String[] hops = String.join(",", request.headers("X-Forwarded-For")).split(",", -1);
        for (int i = hops.length - 1; i >= 0 && settings.trusts(caller); i--) {
            String hop = hops[i].strip();
            Matcher withPort = WITH_PORT.matcher(hop);
            Optional<InetAddress> stated = Subnet.addressOf(withPort.matches() ? withPort.group(1) : hop);
            if (stated.isEmpty()) {
                break;
            }
            caller = stated.get();
        }
        return caller;
    }

    /** The certificate whose key the caller holds, with its chain, or none. A proxy's own certificate is not its caller's. */
    static List<X509Certificate> certificates(RawRequest request, Settings settings) {
        return settings.mutualTls()
                .header()
                .filter(name -> settings.trusts(request.peer()))
                .map(name -> CertificateHeader.read(request, name))
                .orElseGet(request::peerCertificates);
    }

    /** The host and port that the caller asked for. It may choose between configured values, and never supply one. */
    static String host(RawRequest request, Settings settings) {
        List<String> forwarded = settings.trusts(request.peer()) ? request.headers("X-Forwarded-Host") : List.of();
        return Stream.concat(forwarded.stream(), request.headers("Host").stream())
                .findFirst()
                .map(hosts -> hosts.split(",", 2)[0].strip())
                .orElse("");
    }
}
