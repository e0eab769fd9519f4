package dev.jeton.gateway.authentication.client;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.CompletableFuture.completedFuture;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.JWKSet;
import dev.jeton.gateway.crypto.Authorities;
import dev.jeton.gateway.http.ClientCredentials;
import dev.jeton.gateway.http.Request;
import dev.jeton.gateway.http.outbound.Fetcher;
import dev.jeton.gateway.http.outbound.ForeignKeys;
import dev.jeton.gateway.realm.Client;
import dev.jeton.gateway.realm.KeyAuth;
import dev.jeton.gateway.realm.Subnet;
import java.net.URI;
import java.security.cert.CertificateParsingException;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** Authenticates a client by the certificate of its TLS connection (RFC 8705 2). Thread-safe. */
public final class ClientCertificates {
    // RFC 5280 4.2.1.6.
    private static final Map<KeyAuth.NameType, Integer> SAN_TAGS =
            Map.of(KeyAuth.NameType.EMAIL, 1, KeyAuth.NameType.DNS, 2, KeyAuth.NameType.URI, 6, KeyAuth.NameType.IP, 7);

    private record Checked(List<X509Certificate> authorities, List<X509Certificate> chain) {}

    private final Fetcher fetcher;

    /** Checking a chain costs more than the rest of a request. */
    private final Cache<Checked, Boolean> vouchedFor = Caffeine.newBuilder()
            .maximumSize(1_000)
            .expireAfterWrite(Duration.ofSeconds(10))
            .build();

    public ClientCertificates(Fetcher fetcher) {
        this.fetcher = fetcher;
    }

    /** Completes only if the caller has shown this client's certificate. */
    CompletableFuture<Client> check(Client client, Request request) {
        List<X509Certificate> chain = request.certificates();
        if (chain.isEmpty()) {
            throw ClientCredentials.failed("certificate_missing");
        }
        if (!(client.keyAuth() instanceof KeyAuth.NamedCertificate expected)) {
            return new ForeignKeys(requireNonNull(client.keys()), fetcher)
                    .pass(keys -> lists(keys, chain.get(0)), keys -> false)
                    .thenApply(listed -> {
                        if (!listed) {
                            throw ClientCredentials.failed("certificate_not_listed");
                        }
                        return client;
                    });
        }
        if (!hasName(chain.get(0), expected)) {
            throw ClientCredentials.failed("certificate_name")
                    .withDetail("Its subject is "
                            + chain.get(0).getSubjectX500Principal().getName() + ".");
        }
        List<X509Certificate> authorities = request.realm().clientPolicy().authorities();
        if (authorities.isEmpty()
                || !vouchedFor.get(
                        new Checked(authorities, chain), key -> Authorities.vouchForClient(authorities, chain))) {
            throw ClientCredentials.failed("certificate_untrusted");
        }
        return completedFuture(client);
    }

    private static boolean lists(JWKSet keys, X509Certificate certificate) {
        return keys.getKeys().stream()
                .map(JWK::getParsedX509CertChain)
                .anyMatch(chain -> chain != null && chain.indexOf(certificate) == 0);
    }

    private static boolean hasName(X509Certificate certificate, KeyAuth.NamedCertificate expected) {
        if (expected.type() == KeyAuth.NameType.SUBJECT_DN) {
            return Authorities.distinguishedName(expected.name())
                    .equals(Optional.of(certificate.getSubjectX500Principal()));
        }
        try {
            Collection<List<?>> names = requireNonNullElse(certificate.getSubjectAlternativeNames(), List.of());
            return names.stream()
                    .filter(name -> name.get(0).equals(SAN_TAGS.get(expected.type())))
                    .anyMatch(name -> isSame(expected, String.valueOf(name.get(1))));
        } catch (CertificateParsingException unreadable) {
            return false;
        }
    }

    private static boolean isSame(KeyAuth.NamedCertificate expected, String name) {
        return switch (expected.type()) {
            case IP -> Subnet.addressOf(expected.name()).equals(Subnet.addressOf(name));
            case DNS, EMAIL -> expected.name().equalsIgnoreCase(name);
            case URI, SUBJECT_DN -> expected.name().equals(name);
        };
    }
}
