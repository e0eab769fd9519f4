package dev.jeton.gateway.realm;

import java.net.URI;
import java.util.Optional;

/**
 * How far a realm's revocations reach.
 *
 * @param reachesExchangedTokens whether a token that is exchanged now will end with the grant that it came from
 * @param followsPasswordChange whether a user's new password ends what they got with the old one
 * @param signals empty if the realm is no transmitter of Shared Signals
 */
public record RevocationPolicy(
        boolean reachesExchangedTokens, boolean followsPasswordChange, Optional<Signals> signals) {

    /** The scope with which a client may end all of any user's tokens. */
    public static final String GLOBAL_SCOPE = "global_token_revocation";

    /** A transmitter's settings. */
    public record Signals(NamedHosts pushHosts) {
        /** The scopes of the CAEP Interoperability Profile. A receiver hears of every user of the realm. */
        public static final String MANAGE = "ssf.manage";

        public static final String READ = "ssf.read";

        public boolean allowsPushTo(URI url) {
            boolean secure = "https".equalsIgnoreCase(url.getScheme())
                    || ("http".equalsIgnoreCase(url.getScheme())
                            && RedirectUris.isLoopbackHost(String.valueOf(url.getHost())));
            return secure && url.getRawUserInfo() == null && url.getPort() <= 0xffff && pushHosts.has(url);
        }
    }
}
