package dev.jeton.gateway.realm;

import java.net.URI;
import java.util.Locale;
import java.util.Set;

/** Hosts that the operator vouches for, in lower case. One without a port counts at any. */
public record NamedHosts(Set<String> hosts) {
    public boolean has(URI url) {
        if (url.getHost() == null) {
            return false;
        }
        String host = url.getHost().toLowerCase(Locale.ROOT);
        int usualPort = "https".equalsIgnoreCase(url.getScheme()) ? 443 : 80;
        return hosts.contains(host) || hosts.contains(host + ":" + (url.getPort() < 0 ? usualPort : url.getPort()));
    }
}
