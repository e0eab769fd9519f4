package dev.jeton.launcher.sidecar;

import dev.jeton.gateway.config.text.Problem;
import dev.jeton.gateway.config.text.TextFile;
import dev.jeton.gateway.crypto.NativeCrypto;
import dev.jeton.launcher.host.Lifetime;
import dev.jeton.launcher.host.Ports;
import dev.jeton.launcher.host.SecretVariable;
import dev.jeton.sidecar.GuardedApi;
import dev.jeton.sidecar.IdentityHeaders;
import dev.jeton.sidecar.Sidecar;
import dev.jeton.verifier.AuthenticationRequirement;
import dev.jeton.verifier.TokenVerifier;
import dev.jeton.verifier.internal.Uris;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.logging.LogManager;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code jeton sidecar}. */
@Command(
        name = "sidecar",
        description =
                "Check tokens for a local API or proxy. The client's secret is in JETON_CLIENT_SECRET, or in the file JETON_CLIENT_SECRET_FILE.")
public final class SidecarCommand implements Runnable {
    private static final Logger LOG = LoggerFactory.getLogger(SidecarCommand.class);

    @Option(names = "--issuer", required = true, paramLabel = "URL", description = "The realm's issuer.")
    private String issuer = "";

    @Option(names = "--client-id", required = true, paramLabel = "ID", description = "The API's own client.")
    private String clientId = "";

    @Option(
            names = "--host",
            paramLabel = "HOST",
            description = "Default: 127.0.0.1. Whoever reaches it can check tokens.")
    private String host = Ports.LOOPBACK;

    @Option(names = "--port", paramLabel = "N", description = "Default: 8180.")
    private int port = 8180;

    @Option(
            names = "--public-url",
            paramLabel = "URL",
            description =
                    "The API's own address, which DPoP proofs must name, and which its metadata is published for. Default: from the proxy's headers.")
    private @Nullable String publicUrl;

    @Option(
            names = "--audience",
            split = ",",
            paramLabel = "AUD",
            description = "Accept only tokens for one of these. Default: any.")
    private List<String> audiences = new ArrayList<>();

    @Option(
            names = {"--require-scope", "--scope"},
            split = "[, ]+",
            splitSynopsisLabel = ",",
            paramLabel = "SCOPE",
            description = "Answer 403 at /auth unless a token has all of these.")
    private List<String> scopes = new ArrayList<>();

    @Option(
            names = "--require-acr",
            split = "[, ]+",
            splitSynopsisLabel = ",",
            paramLabel = "ACR",
            description = "Answer 401 at /auth, with a challenge, unless the user signed in in one of these ways.")
    private List<String> acrValues = new ArrayList<>();

    @Option(
            names = "--max-age",
            paramLabel = "SECONDS",
            description = "The same, unless the user signed in this recently.")
    private @Nullable Integer maxAge;

    @Option(
            names = "--pass-claim",
            split = ",",
            paramLabel = "CLAIM[=HEADER]",
            description = "Answer /auth with this claim as a header. Default header: X-Auth-Claim-CLAIM.")
    private List<String> claims = new ArrayList<>();

    @Option(
            names = "--client-certificate-header",
            paramLabel = "NAME",
            description =
                    "The header in which the proxy passes on the client's TLS certificate. Without it, /auth refuses tokens that are bound to one.")
    private @Nullable String certificateHeader;

    @Option(
            names = "--key-file",
            split = ",",
            paramLabel = "FILE",
            description = "A key from 'jeton keys export', to decrypt or check tokens locally.")
    private List<Path> keyFiles = new ArrayList<>();

    @Option(
            names = "--gateway",
            split = ",",
            paramLabel = "URL",
            description = "The realm's base URL at a gateway. Default: from discovery.")
    private List<URI> gateways = new ArrayList<>();

    @Option(
            names = "--max-staleness",
            paramLabel = "SECONDS",
            description = "Answer 503 once revocations are older. Default: 15.")
    private int maxStaleness = 15;

    @Option(names = "--accept-when-stale", description = "Go on by the revocations last seen instead.")
    private boolean acceptWhenStale;

    @Override
    public void run() {
        Lifetime lifetime = new Lifetime();
        lifetime.run(() -> {
            GuardedApi api = api();
            InetSocketAddress address = Ports.claim(host, port, "--port");
            TokenVerifier verifier = lifetime.own(verifier());
            lifetime.own(new Sidecar(address, verifier, api));
            awaitReady(verifier);
            System.out.println("The sidecar is ready at http://" + host + ":" + address.getPort()
                    + (audiences.isEmpty() ? ", and accepts the realm's tokens for any audience." : "."));
        });
    }

    private GuardedApi api() {
        try {
            return GuardedApi.of(
                    apiAddress(),
                    URI.create(issuer),
                    scopes,
                    new AuthenticationRequirement(acrValues, maxAge == null ? null : Duration.ofSeconds(maxAge)),
                    IdentityHeaders.passing(claims),
                    Optional.ofNullable(certificateHeader));
        } catch (IllegalArgumentException e) {
            throw new Problem(String.valueOf(e.getMessage()), e);
        }
    }

    private @Nullable URI apiAddress() {
        String given = publicUrl;
        if (given == null) {
            return null;
        }
        return Uris.apiAddress(given.strip())
                .orElseThrow(() -> new Problem(
                        "--public-url must be an http or https URL without a query, such as https://api.example.com."));
    }

    private TokenVerifier verifier() {
        String secret = SecretVariable.read("JETON_CLIENT_SECRET")
                .map(SecretVariable::text)
                .orElseThrow(() -> new Problem("Set JETON_CLIENT_SECRET to the secret of the client " + clientId
                        + ", or JETON_CLIENT_SECRET_FILE to a file that holds it."));
        // The library would report the same as awaitReady does.
        LogManager.getLogManager().reset();
        try {
            TokenVerifier.Builder builder = TokenVerifier.builder(URI.create(issuer), clientId, secret)
                    .anyAudience()
                    .maxStaleness(Duration.ofSeconds(maxStaleness));
            audiences.forEach(builder::audience);
            gateways.forEach(builder::gateway);
            keyFiles.forEach(file -> builder.sharedKey(TextFile.read(file)));
            Optional.ofNullable(NativeCrypto.provider()).ifPresent(builder::provider);
            return (acceptWhenStale ? builder.acceptWhenStale() : builder).build();
        } catch (IllegalArgumentException e) {
            throw new Problem(String.valueOf(e.getMessage()), e);
        }
    }

    // Jeton may simply not be up yet. Wrong credentials or a wrong issuer, though, will not get better.
    private static void awaitReady(TokenVerifier verifier) {
        while (true) {
            try {
                verifier.awaitReady(Duration.ofSeconds(10));
                return;
            } catch (InterruptedIOException late) {
                LOG.warn("Not ready yet: {}.", late.getMessage());
            } catch (IOException refused) {
                throw new Problem("Cannot check tokens: " + refused.getMessage() + ".", refused);
            }
        }
    }
}
