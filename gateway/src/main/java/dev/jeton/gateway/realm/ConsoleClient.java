package dev.jeton.gateway.realm;

import dev.jeton.gateway.realm.claims.ClaimRules;
import dev.jeton.schemas.events.Storage;
import java.net.URI;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/** The built-in client as which the console signs in. */
public final class ConsoleClient {
    public static final String ID = "jeton-console";
    /** Where the console is, and so this client's redirect. */
    public static final String PATH = "/console/";
    /** The scope that the admin API asks for. */
    public static final String ADMIN_SCOPE = "jeton-admin";

    private ConsoleClient() {}

    /** The client that a realm with administrators gets. Unlike a native app's, its redirect's port is fixed. */
    public static Client of(URI publicUrl) {
        List<String> home = List.of(publicUrl + PATH);
        return new Client(
                ID,
                List.of(),
                null,
                new KeyAuth.None(),
                List.of(),
                Set.of(GrantType.AUTHORIZATION_CODE),
                Collections.unmodifiableSet(new TreeSet<>(List.of(SignIn.OPENID, ADMIN_SCOPE))),
                List.of(),
                new AllowedResources.Listed(Set.of()),
                Set.of(),
                Protection.NONE,
                new BrowserPolicy(
                        "Jeton console",
                        new RedirectUris(home, RedirectUris.AnyPort.NEVER),
                        new RedirectUris(home, RedirectUris.AnyPort.LOOPBACK),
                        Optional.empty(),
                        Set.of(),
                        Set.of(),
                        Set.of(ResponseType.CODE),
                        true,
                        false,
                        false),
                OidcPolicy.DEFAULTS,
                Delegation.NONE,
                new TokenPolicy(
                        Storage.SERVER_SIDE,
                        TokenPolicy.Envelope.NONE,
                        TokenPolicy.Format.STANDARD,
                        Duration.ofHours(1),
                        new TokenPolicy.Refresh(Duration.ofHours(1), true, Duration.ZERO),
                        Map.of(),
                        ClaimRules.NONE),
                null,
                Client.Origin.OPERATOR);
    }
}
