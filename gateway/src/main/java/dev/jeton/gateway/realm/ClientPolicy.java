package dev.jeton.gateway.realm;

import java.net.URI;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What a realm says about all of its clients, and about those that describe themselves.
 *
 * @param defaults what a client has unless it says otherwise
 * @param authorities the CAs whose certificates can name a client
 * @param registration null if there is no {@code register} endpoint
 * @param documents null if a URL is no client id
 */
public record ClientPolicy(
        Defaults defaults,
        List<X509Certificate> authorities,
        Map<String, DetailsType> detailsTypes,
        @Nullable Registration registration,
        @Nullable Documents documents) {
    /** The settings that a realm has for its clients. */
    public record Defaults(TokenPolicy tokens, Protection protection, OidcPolicy oidc) {}

    /** The most that a stranger may ask for. */
    public record Allowance(Set<String> scopes, AllowedResources resources) {}

    /**
     * Dynamic client registration (RFC 7591). The limits and lifetimes are for clients that came without a token.
     *
     * @param open whether anyone may register, without an initial access token
     * @param unusedLifetime how long a client that has never got a token is kept
     * @param idleLifetime how long one is kept after its last token
     */
    public record Registration(
            boolean open,
            Allowance allowance,
            int maxClients,
            int perAddressPerHour,
            Duration unusedLifetime,
            Duration idleLifetime) {
        /** The scope of an initial access token, as in AM. */
        public static final String SCOPE = "dynamic_client_registration";
    }

    /**
     * Client ID metadata documents.
     *
     * @param namedHosts in lower case, each perhaps with a port. These may be at private addresses
     * @param anyPublicHost whether other hosts count too, if all their addresses are public
     */
    public record Documents(Set<String> namedHosts, boolean anyPublicHost, Allowance allowance) {
        public static boolean looksLikeUrl(String clientId) {
            return clientId.regionMatches(true, 0, "https://", 0, 8)
                    || clientId.regionMatches(true, 0, "http://", 0, 7);
        }

        public boolean names(URI url) {
            return new NamedHosts(namedHosts).has(url);
        }
    }

    public TokenPolicy tokens() {
        return defaults.tokens();
    }

    public boolean admitsStrangers() {
        return registration != null || documents != null;
    }

    /** Whether the operator has vouched for this URL's host, so that it may be fetched at any address. */
    public boolean names(URI url) {
        return documents != null && documents.names(url);
    }
}
