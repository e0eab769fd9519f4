package dev.jeton.gateway.http.outbound;

import dev.jeton.gateway.realm.Subnet;
import io.netty.util.NetUtil;
import java.net.InetAddress;
import java.util.List;
import java.util.stream.Stream;

/** Tells the internet's addresses from the special-purpose ones of RFC 6890, behind which a deployment's own servers are. */
final class PublicAddresses {
    private static final Subnet GLOBAL_UNICAST = subnet("2000::/3");

    /** RFC 6052: the last four bytes are the IPv4 address that is really reached. */
    private static final Subnet NAT64 = subnet("64:ff9b::/96");

    private static final List<Subnet> SPECIAL = Stream.of(
                    "0.0.0.0/8",
                    "10.0.0.0/8",
                    "100.64.0.0/10",
                    "127.0.0.0/8",
                    // Azure's platform, at a public address that leads to the host.
                    "168.63.129.16",
                    "169.254.0.0/16",
                    "172.16.0.0/12",
                    "192.0.0.0/24",
                    "192.0.2.0/24",
                    "192.88.99.0/24",
                    "192.168.0.0/16",
                    "198.18.0.0/15",
                    "198.51.100.0/24",
                    "203.0.113.0/24",
                    "224.0.0.0/3",
                    // With Teredo, and below 6to4, either of which can wrap a private address.
                    "2001::/23",
                    "2001:db8::/32",
                    "2002::/16",
                    "3fff::/20")
            .map(PublicAddresses::subnet)
            .toList();

    private PublicAddresses() {}

    static boolean isPublic(InetAddress address) {
        byte[] bytes = address.getAddress();
        if (NAT64.contains(address)) {
            String wrapped = NetUtil.bytesToIpAddress(bytes, bytes.length - Integer.BYTES, Integer.BYTES);
            return Subnet.addressOf(wrapped).filter(PublicAddresses::isPublic).isPresent();
        }
        return (bytes.length == Integer.BYTES || GLOBAL_UNICAST.contains(address))
                && SPECIAL.stream().noneMatch(range -> range.contains(address));
    }

    private static Subnet subnet(String text) {
        return Subnet.parse(text).orElseThrow();
    }
}
