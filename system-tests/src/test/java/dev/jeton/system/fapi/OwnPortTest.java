package dev.jeton.system.fapi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.nimbusds.jose.util.X509CertUtils;
import dev.jeton.system.harness.Node;
import dev.jeton.system.harness.Product;
import dev.jeton.system.support.Certificate;
import dev.jeton.system.support.OwnServers;
import dev.jeton.system.support.Realms;
import dev.jeton.system.support.Shared;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.security.cert.X509Certificate;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.TrustManagerFactory;
import org.junit.jupiter.api.Test;

/** TLS on Jeton's own port, where no proxy is trusted. */
@OwnServers
class OwnPortTest {
    private static final String CONFIG = """
            trustedProxies: [192.0.2.1]
            clientCertificateHeader: X-Client-Cert
            realms:
              root:
                idTokenAlgorithm: ES256
                clientCaFile: ca.pem
                clients:
                  app: {securityProfile: fapi2, tlsClientAuth: {sanDns: app.example}, certificateBoundTokens: true, grantTypes: [client_credentials]}
            """;

    @Test
    void handshakeAloneProvesTheCertificateAndOldCiphersAreRefused() throws Exception {
        Path folder = Shared.folder("own-port");
        Certificate server = Certificate.create(folder);
        Product.write(folder.resolve("ca.pem"), Bank.CA.pem());
        try (Node node = Realms.embedded(
                        folder,
                        CONFIG,
                        "--tls-cert",
                        "" + server.certificate(),
                        "--tls-key",
                        "" + server.key(),
                        "--tls-client-certificates")
                .start()) {
            node.process().awaitOutput("is ready");
            String base = node.realmUrl("root").replace("http:", "https:");
            HttpRequest.Builder issue = HttpRequest.newBuilder(URI.create(base + "/access_token"))
                    .header("Content-Type", "application/x-www-form-urlencoded")
                    .POST(HttpRequest.BodyPublishers.ofString("grant_type=client_credentials&client_id=app"));

            assertThat(send(showing(Bank.ISSUED, server), issue).body()).contains("access_token");
            assertThat(send(showing(ClientCertificate.selfSigned(ClientCertificate.SUBJECT), server), issue)
                            .statusCode())
                    .isEqualTo(401);
            assertThat(send(server.trusting(), issue.header("X-Client-Cert", Bank.ISSUED.header()))
                            .statusCode())
                    .isEqualTo(401);
            assertThat(send(server.trusting(), HttpRequest.newBuilder(URI.create(base + "/device/user")))
                            .headers()
                            .firstValue("Strict-Transport-Security"))
                    .isPresent();

            shakeHands(server, node, "TLS_ECDHE_ECDSA_WITH_AES_128_GCM_SHA256");
            assertThatThrownBy(() -> shakeHands(server, node, "TLS_ECDHE_ECDSA_WITH_AES_128_CBC_SHA"))
                    .isInstanceOf(SSLException.class);
        }
    }

    private static void shakeHands(Certificate server, Node node, String cipher) throws IOException {
        try (SSLSocket socket =
                (SSLSocket) server.trusting().getSocketFactory().createSocket("127.0.0.1", node.port())) {
            socket.setEnabledProtocols(new String[] {"TLSv1.2"});
            socket.setEnabledCipherSuites(new String[] {cipher});
            socket.startHandshake();
        }
    }

    private static HttpResponse<String> send(SSLContext context, HttpRequest.Builder request) throws Exception {
        return HttpClient.newBuilder()
                .sslContext(context)
                .build()
                .send(request.build(), HttpResponse.BodyHandlers.ofString());
    }

    private static SSLContext showing(ClientCertificate client, Certificate server) throws Exception {
        KeyStore store = KeyStore.getInstance(KeyStore.getDefaultType());
        store.load(null, null);
        store.setKeyEntry("own", client.keys().getPrivate(), new char[0], new X509Certificate[] {client.certificate()});
        store.setCertificateEntry("server", X509CertUtils.parse(Files.readString(server.certificate())));
        KeyManagerFactory keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
        keys.init(store, new char[0]);
        TrustManagerFactory trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
        trust.init(store);
        SSLContext context = SSLContext.getInstance("TLS");
        context.init(keys.getKeyManagers(), trust.getTrustManagers(), null);
        return context;
    }
}
