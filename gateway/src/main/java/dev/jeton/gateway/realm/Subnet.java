package dev.jeton.gateway.realm;

import io.netty.util.NetUtil;
import java.math.BigInteger;
import java.net.InetAddress;
import java.util.HexFormat;
import java.util.Optional;

/** A range of IP addresses, as in {@code 10.0.0.0/8}. No name is ever looked up. */
public record Subnet(InetAddress first, int prefixBits) {
    /** Reads an address with an optional prefix length. Empty for anything else. */
    public static Optional<Subnet> parse(String text) {
        String[] parts = text.split("/", 2);
        return addressOf(parts[0]).flatMap(address -> {
            int most = address.getAddress().length * Byte.SIZE;
            int bits = parts.length == 1 ? most : parts[1].matches("\\d{1,3}") ? Integer.parseInt(parts[1]) : most + 1;
            return bits > most ? Optional.empty() : Optional.of(new Subnet(address, bits));
        });
    }

    /** Reads an IPv4 or IPv6 literal. */
    public static Optional<InetAddress> addressOf(String literal) {
        return Optional.ofNullable(NetUtil.createInetAddressFromIpAddressString(literal));
    }

    /** What one caller can be assumed to hold: an IPv4 address, or an IPv6 /64. */
    public static String networkOf(InetAddress address) {
        byte[] bytes = address.getAddress();
        return HexFormat.of().formatHex(bytes, 0, Math.min(bytes.length, Long.BYTES));
    }

    public boolean contains(InetAddress address) {
        byte[] own = first.getAddress();
        byte[] other = address.getAddress();
        int hostBits = own.length * Byte.SIZE - prefixBits;
        return own.length == other.length
                && new BigInteger(1, own).shiftRight(hostBits).equals(new BigInteger(1, other).shiftRight(hostBits));
    }
}
