package dev.jeton.verifier;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import com.nimbusds.jose.jwk.JWK;
import dev.jeton.verifier.Verification.Invalid;
import dev.jeton.verifier.Verification.Reason;
import dev.jeton.verifier.Verification.Unknown;
import dev.jeton.verifier.Verification.Valid;
import dev.jeton.verifier.internal.Thumbprints;
import dev.jeton.verifier.internal.TokenShapes;
import dev.jeton.verifier.internal.Uris;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.URI;
import java.security.Provider;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Checks one realm's access tokens.
 *
 * <p>A JWT is checked in memory, against keys and a denylist that a background thread keeps current. A reference, a macaroon, or a
 * JWT under a secret key that this verifier was not given, costs a call to Jeton, which blocks for up to five seconds.
 * Make one verifier and share it: it is thread-safe.
 *
 * <pre>{@code
 * TokenVerifier verifier = TokenVerifier.builder(issuer, "orders-api", secret).audience("orders-api").build();
 * if (verifier.verify(token) instanceof Verification.Valid valid) { ... }
 * }</pre>
 */
public final class TokenVerifier implements AutoCloseable {
    private static final int MAX_TOKEN = 16 << 10;

    private final Server server;
    private final FeedTime feedTime = new FeedTime(System::currentTimeMillis, System::nanoTime);
    private final Denylist denylist = new Denylist(feedTime, System::nanoTime);
    private final Jwts jwts;
    private final Feed feed;
    private final Proofs proofs;
    private final ExpectedClaims expected;
    private final Duration maxStaleness;
    private final boolean acceptStale;

    private TokenVerifier(Builder settings) {

        proofs = new Proofs(settings.provider);
        maxStaleness = settings.maxStaleness;
        acceptStale = settings.acceptStale;
        server = new Server(settings.issuer, settings.clientId, settings.secret, settings.gateways);
        expected = new ExpectedClaims(
                server.issuer(),
                settings.audiences.stream().map(Uris::normalise).collect(Collectors.toUnmodifiableSet()));
        Keys keys = new Keys(server, settings.sharedKeys, settings.provider);
        jwts = new Jwts(keys, denylist);
        feed = new Feed(server, keys, denylist);
    }

    /**
     * Starts describing a verifier.
     *
     * @param issuer the realm's issuer URL
     * @param clientId this API's own client, whose scopes include {@code am-introspect-all-tokens} or {@code jeton-revocations}
     * @param secret that client's secret
     * @return a builder, which still needs an audience
     */
    public static Builder builder(URI issuer, String clientId, String secret) {
        return new Builder(issuer, clientId, secret);
    }

    /**
     * Checks a bearer token. One that is bound to a DPoP key or a certificate is invalid here.
     *
     * @param token what followed {@code Bearer}
     * @return the outcome
     */
    public Verification verify(String token) {
        Verification found = inspect(token);
        return found instanceof Valid valid && valid.dpopKey().isPresent() ? new Invalid(Reason.PROOF) : found;
    }

    /**
     * Checks a token that came over mutual TLS (RFC 8705): a bearer token, or one that is bound to this certificate.
     *
     * @param token what followed {@code Bearer}
     * @param certificate the client's own, from the TLS handshake
     * @return the outcome
     */
    public Verification verify(String token, X509Certificate certificate) {
        Verification found = describe(token);
        return found instanceof Valid valid
                        && valid.claims().containsKey("cnf")
                        && !valid.certificateThumbprint().equals(Optional.of(Thumbprints.of(certificate)))
                ? new Invalid(Reason.PROOF)
                : found;
    }

    /**
     * Checks a DPoP-bound token together with its proof (RFC 9449). This verifier accepts each proof once.
     *
     * @param token what followed {@code DPoP} in {@code Authorization}
     * @param proof the request's {@code DPoP} header
     * @param method the request's method
     * @param url the URL that the client called
     * @return the outcome
     */
    public Verification verify(String token, String proof, String method, URI url) {
        Verification found = inspect(token);
        return found instanceof Valid valid ? proofs.check(valid, token, proof, method, url) : found;
    }

    /**
     * Checks everything but the possession of a DPoP key, for callers that do that themselves. A token that is bound to a certificate is invalid here.
     *
     * @param token an access token
     * @return the outcome, in which {@link Valid#dpopKey()} tells whether the token is bound
     */
    public Verification inspect(String token) {
        Verification found = describe(token);
        return found instanceof Valid valid && valid.certificateThumbprint().isPresent()
                ? new Invalid(Reason.PROOF)
                : found;
    }

    /**
     * Checks everything but the token's binding, of whatever kind, as introspection does.
     *
     * @param token an access token
     * @return the outcome, whose claim {@code cnf} the caller must hold against the request
     */
    public Verification describe(String token) {
        if (token.length() > MAX_TOKEN) {
            return new Invalid(Reason.MALFORMED);
        }
        try {
            Optional<Verification> offline = TokenShapes.isOpaque(token) ? Optional.empty() : jwts.open(token);
            Verification found = offline.isPresent() ? offline.get() : server.introspect(token);
            if (!(found instanceof Valid valid)) {
                return found;
            }
            Optional<Reason> flaw = expected.flawIn(valid);
            if (flaw.isPresent()) {
                return flaw.get() == Reason.TIME && isClockWrongAbout(valid)
                        ? new Unknown("this machine's clock disagrees with Jeton's")
                        : new Invalid(flaw.get());
            }
            return offline.isPresent() ? unlessRevoked(valid, token) : valid;
        } catch (IOException e) {
            return new Unknown(String.valueOf(e.getMessage()));
        }
    }

    /**
     * Tells whether JWTs can be checked now, for a readiness probe.
     *
     * @return whether the revocations are within the staleness bound
     */
    public boolean isReady() {
        return feedTime.isWithin(maxStaleness);
    }

    /**
     * Waits until {@link #isReady()}.
     *
     * @param timeout how long at most
     * @throws InterruptedIOException if the time runs out, with the last thing that went wrong
     * @throws IOException if the issuer or the credentials are wrong
     */
    public void awaitReady(Duration timeout) throws IOException {
        long start = System.nanoTime();
        while (!isReady()) {
            if (feed.isRefused()) {
                throw new IOException(feed.problem());
            }
            if (System.nanoTime() - start > timeout.toNanos()
                    || Thread.currentThread().isInterrupted()) {
                throw new InterruptedIOException(feed.problem());
            }
            LockSupport.parkNanos(MILLISECONDS.toNanos(10));
        }
    }

    /** Stops following the revocations. */
    @Override
    public void close() {
        feed.close();
    }

    // By the feed's time the token is current, with a margin for the feed's own delay.
    private boolean isClockWrongAbout(Valid token) {
        return feedTime.isSurelyAhead(SECONDS.toMillis(secondsIn(token, "exp")), maxStaleness)
                && !feedTime.isSurelyAhead(SECONDS.toMillis(secondsIn(token, "nbf")), maxStaleness);
    }

    private static long secondsIn(Valid token, String claim) {
        return token.claims().get(claim) instanceof Number time ? time.longValue() : 0;
    }

    private Verification unlessRevoked(Valid token, String text) throws IOException {
        // In this order: what is read after the freshness was established is at least that fresh.
        boolean fresh = isReady() || (acceptStale && denylist.wasEverWithin());
        Optional<Reason> denial = denylist.check(token);
        if (denial.isPresent()) {
            return new Invalid(denial.get());
        }
        if (!denylist.remembers(secondsIn(token, "exp"))) {
            // Some clock is or was wrong, and only Jeton's stores can still vouch for the token.
            Verification asked = server.introspect(text);
            return asked instanceof Valid ? token : asked;
        }
        return fresh ? token : new Unknown(feed.problem());
    }

    /** The settings of a verifier. */
    public static final class Builder {
        private final URI issuer;
        private final String clientId;
        private final String secret;
        private final Set<String> audiences = new HashSet<>();
        private final List<URI> gateways = new ArrayList<>();
        private final List<JWK> sharedKeys = new ArrayList<>();
        private boolean anyAudience;
        private Duration maxStaleness = Duration.ofSeconds(15);
        private boolean acceptStale;
        private @Nullable Provider provider;

        private Builder(URI issuer, String clientId, String secret) {
            this.issuer = Server.checked(issuer);
            this.clientId = clientId;
            this.secret = secret;
        }

        /**
         * Accepts tokens that have this in {@code aud}. Call it again to accept several.
         *
         * @param audience a resource that clients ask for, or the id of a client whose own tokens to accept
         * @return this builder
         */
        public Builder audience(String audience) {
            audiences.add(audience);
            return this;
        }

        /**
         * Accepts every access token of the realm, unless an {@link #audience} is given too.
         *
         * @return this builder
         */
        public Builder anyAudience() {
            anyAudience = true;
            return this;
        }

        /**
         * Sets how old the revocations may be before JWTs are {@link Unknown}. The default of 15 seconds outlasts a failover.
         *
         * @param bound at least two seconds
         * @return this builder
         */
        public Builder maxStaleness(Duration bound) {
            if (bound.compareTo(Duration.ofSeconds(2)) < 0) {
                throw new IllegalArgumentException("The staleness bound must be at least 2 seconds.");
            }
            maxStaleness = bound;
            return this;
        }

        /**
         * Goes on accepting JWTs past that bound, by the revocations last seen. A token revoked since then passes.
         *
         * @return this builder
         */
        public Builder acceptWhenStale() {
            acceptStale = true;
            return this;
        }

        /**
         * Lets the verifier decrypt tokens, or check HMAC signatures, by itself.
         *
         * @param jwk a key as {@code jeton keys export} prints it
         * @return this builder
         */
        public Builder sharedKey(String jwk) {
            sharedKeys.add(Keys.parseShared(jwk));
            return this;
        }

        /**
         * Calls Jeton here instead of where discovery says. With several, a failure moves on to the next.
         *
         * @param realmUrl the realm's base URL at a gateway, such as {@code http://gateway-1:8080/oauth2/realms/root/realms/alpha}
         * @return this builder
         */
        public Builder gateway(URI realmUrl) {
            gateways.add(Server.checked(realmUrl));
            return this;
        }

        /**
         * Checks signatures with this provider. A native one is many times faster than the JDK's at ES256.
         *
         * @param signatures a JCA provider
         * @return this builder
         */
        public Builder provider(Provider signatures) {
            provider = signatures;
            return this;
        }

        /**
         * Makes the verifier, which connects in the background.
         *
         * @return a verifier that says {@link Unknown} about JWTs until it {@link TokenVerifier#isReady() is ready}
         */
        public TokenVerifier build() {
            if (audiences.isEmpty() && !anyAudience) {
                throw new IllegalStateException(
                        "Say which tokens are meant for this API, with audience() or anyAudience().");
            }
            return new TokenVerifier(this);
        }
    }
}
