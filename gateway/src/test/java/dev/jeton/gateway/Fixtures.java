package dev.jeton.gateway;

import com.nimbusds.jose.JWSAlgorithm;
import dev.jeton.gateway.config.Configuration;
import dev.jeton.gateway.realm.AllowedResources;
import dev.jeton.gateway.realm.Branding;
import dev.jeton.gateway.realm.Client;
import dev.jeton.gateway.realm.ClientPolicy;
import dev.jeton.gateway.realm.JwtStyle;
import dev.jeton.gateway.realm.KeyAuth;
import dev.jeton.gateway.realm.KeyPolicy;
import dev.jeton.gateway.realm.OidcPolicy;
import dev.jeton.gateway.realm.Protection;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.realm.RevocationPolicy;
import dev.jeton.gateway.realm.RuntimeClients;
import dev.jeton.gateway.realm.SignIn;
import dev.jeton.gateway.realm.TokenPolicy;
import dev.jeton.gateway.realm.User;
import dev.jeton.gateway.realm.claims.ClaimRules;
import dev.jeton.schemas.events.Storage;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

public final class Fixtures {
    private Fixtures() {}

    public static Realm realm(User... users) {
        JwtStyle style = new JwtStyle(JWSAlgorithm.ES256, JwtStyle.Profile.AM, JwtStyle.SubjectFormat.COMPOUND);
        Duration minute = Duration.ofMinutes(1);
        SignIn signIn = new SignIn(
                JWSAlgorithm.ES256,
                new SignIn.Lifetimes(minute, minute, minute, minute, minute, minute),
                Map.of(),
                List.of(),
                null,
                Branding.NONE,
                null);
        return new Realm(
                "alpha",
                "https://issuer.example",
                "https://issuer.example",
                style,
                signIn,
                new KeyPolicy(Duration.ofDays(90), Duration.ofMinutes(5)),
                null,
                Duration.ZERO,
                new RevocationPolicy(false, false, Optional.empty()),
                Set.of(),
                Map.of("app", client()),
                Stream.of(users).collect(Collectors.toMap(User::name, user -> user)),
                new ClientPolicy(
                        new ClientPolicy.Defaults(client().tokens(), Protection.NONE, OidcPolicy.DEFAULTS),
                        List.of(),
                        Map.of(),
                        null,
                        null),
                RuntimeClients.NONE);
    }

    /** The realm alpha, read from the keys of one line of YAML. */
    public static Realm realmOf(String keys) {
        try {
            Path file = Files.writeString(Files.createTempFile("jeton", ".yaml"), "realms: {alpha: {" + keys + "}}");
            try {
                return Configuration.read(file, URI.create("https://id.example"))
                        .settings()
                        .realms()
                        .get("alpha");
            } finally {
                Files.delete(file);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static Client client() {
        TokenPolicy tokens = new TokenPolicy(
                Storage.CLIENT_SIDE,
                TokenPolicy.Envelope.NONE,
                TokenPolicy.Format.STANDARD,
                Duration.ofHours(1),
                new TokenPolicy.Refresh(null, true, Duration.ZERO),
                Map.of(),
                ClaimRules.NONE);
        return new Client(
                "app",
                List.of(),
                null,
                new KeyAuth.None(),
                List.of(),
                Set.of(),
                Set.of(),
                List.of(),
                new AllowedResources.Any(),
                Set.of(),
                Protection.NONE,
                null,
                OidcPolicy.DEFAULTS,
                null,
                tokens,
                null,
                Client.Origin.OPERATOR);
    }
}
