package dev.jeton.launcher.tls;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import dev.jeton.gateway.config.text.Problem;
import io.netty.handler.ssl.ClientAuth;
import io.netty.handler.ssl.SslContext;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.spec.ECGenParameterSpec;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.bouncycastle.asn1.sec.SECObjectIdentifiers;
import org.bouncycastle.jce.provider.BouncyCastleProvider;
import org.bouncycastle.openssl.jcajce.JcaPEMWriter;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.slf4j.LoggerFactory;

class RenewingTlsTest {
    private final Logger logger = (Logger) LoggerFactory.getLogger(RenewingTls.class);
    private final ListAppender<ILoggingEvent> log = new ListAppender<>();
    private Instant now = Instant.parse("2030-01-01T00:00:00Z");
    private Path certificate;
    private Path key;
    private Issued first;
    private Issued second;

    @BeforeEach
    void issue(@TempDir Path folder) throws Exception {
        certificate = folder.resolve("tls.crt");
        key = folder.resolve("tls.key");
        first = Issued.of("first", "ca", now);
        second = Issued.of("second", "ca", now);
        log.start();
        logger.addAppender(log);
    }

    @AfterEach
    void detach() {
        logger.detachAppender(log);
    }

    @ParameterizedTest
    @CsvSource({"RSA, 2048", "RSASSA-PSS, 2048", "EC, 384", "EC, 521", "Ed25519, 255"})
    void usualTypesOfKeyAreServed(String algorithm, int bits) throws Exception {
        Issued issued = Issued.of("a", "ca", now, Issued.newKeys(algorithm, bits));

        assertServes(start(issued.certificatePem(), issued.keyPem()).context(), issued);
    }

    @Test
    void usualFormsOfTheFilesAreServed() throws Exception {
        Issued rsa = Issued.of("rsa", "ca", now, Issued.newKeys("RSA", 2048));
        Issued ec = Issued.of("ec", "ca", now, onCurve("secp256r1"));
        String parameters = Issued.pem("EC PARAMETERS", SECObjectIdentifiers.secp256r1.getEncoded());
        String all = "\uFEFFBag Attributes\n" + first.keyPem() + first.certificatePem()
                + Issued.of("ca", "root", now).certificatePem();

        assertThat(traditional(rsa) + traditional(ec)).contains("RSA PRIVATE KEY", "EC PRIVATE KEY");
        assertServes(start(rsa.certificatePem(), traditional(rsa)).context(), rsa);
        assertServes(start(ec.certificatePem(), parameters + traditional(ec)).context(), ec);
        assertServes(start(all.replace("\n", "\r\n"), all.replace("\n", " ")).context(), first);
        assertThat(logged()).isEmpty();
    }

    @Test
    void filesThatCannotWorkAreRefusedWithTheCause() throws Exception {
        String leaf = first.certificatePem();
        String own = first.keyPem();
        String ca = Issued.of("ca", "root", now).certificatePem();
        String root = Issued.of("root", "root", now).certificatePem();

        assertRefused(leaf, second.keyPem(), "does not match the certificate for CN=first");
        assertRefused(
                leaf, Issued.of("a", "a", now, Issued.newKeys("RSA", 1024)).keyPem(), "does not match");
        assertRefused(own, leaf, "swapped");
        assertRefused(leaf, leaf, "holds no private key");
        assertRefused(leaf.replace("CERTIFICATE", "CERTIFICATE REQUEST"), own, "holds no certificate");
        assertRefused(leaf, own.replace("PRIVATE", "ENCRYPTED PRIVATE"), "is encrypted");
        assertRefused(leaf, own.replaceFirst("\n", "\nProc-Type: 4,ENCRYPTED\n"), "is encrypted");
        assertRefused("", own, "tls.crt is empty");
        assertRefused(leaf, own.substring(0, 60), "tls.key is truncated");
        assertRefused(leaf + ca.substring(0, 100), own, "tls.crt is truncated");
        assertRefused(leaf + ca.substring(0, 12), own, "tls.crt is truncated");
        assertRefused(leaf.replaceFirst("\n.*\n", "\n"), own, "damaged");
        assertRefused(leaf, own.replaceFirst("\n.*\n", "\n"), "damaged");
        assertRefused(leaf.replace(' ', '\u00A0'), own, "U+00A0 NO-BREAK SPACE");
        assertRefused(ca + leaf, own, "wrong order");
        assertRefused(leaf + root + ca, own, "wrong order");
        assertRefused(leaf, own.replace("PRIVATE", "OPENSSH PRIVATE"), "type of key that TLS cannot use");
    }

    @Test
    void keysThatTlsCannotUseAreRefused() throws Exception {
        Issued dsa = Issued.of("a", "a", now, Issued.newKeys("DSA", 2048));
        Issued koblitz = Issued.of("a", "a", now, onCurve("secp256k1"));
        Issued weak = Issued.of("a", "a", now, Issued.newKeys("RSA", 512));

        assertRefused(dsa.certificatePem(), dsa.keyPem(), "type of key that TLS cannot use");
        assertRefused(koblitz.certificatePem(), koblitz.keyPem(), "curve that TLS cannot use");
        assertRefused(weak.certificatePem(), weak.keyPem(), "too short");
    }

    @Test
    void derIsRefusedAsSuch() throws Exception {
        start(first.certificatePem(), first.keyPem());

        Files.write(key, first.keys().getPrivate().getEncoded());
        assertThatThrownBy(() -> new RenewingTls(certificate, key, ClientAuth.NONE, () -> now))
                .hasMessageContaining("key is binary (DER");
        Files.write(certificate, first.certificate().getEncoded());
        assertThatThrownBy(() -> new RenewingTls(certificate, key, ClientAuth.NONE, () -> now))
                .hasMessageContaining("crt is binary (DER");
    }

    @ParameterizedTest
    @CsvSource({"-1, is not yet valid", "2, expired at 2030-01-02"})
    void certificateOutOfDateIsServedWithOneWarning(int days, String warning) throws Exception {
        now = now.plus(Duration.ofDays(days));
        RenewingTls tls = start(first.certificatePem(), first.keyPem());
        assertThat(logged()).singleElement().asString().contains(warning);

        settle(tls);

        assertServes(tls.context(), first);
        assertThat(logged()).hasSize(1);
    }

    @Test
    void renewalWhoseFilesChangeAMomentApartIsServedWithoutComplaint() throws Exception {
        RenewingTls tls = start(first.certificatePem(), first.keyPem());
        SslContext context = tls.context();

        Files.writeString(certificate, second.certificatePem());
        tls.look();
        Files.writeString(key, second.keyPem());
        settle(tls);

        assertServes(context, second);
        assertThat(logged()).singleElement().asString().contains("The new TLS certificate is in use: CN=second");
    }

    @Test
    void brokenRenewalKeepsTheOldCertificateAndSaysWhyOnce() throws Exception {
        RenewingTls tls = start(first.certificatePem(), first.keyPem());

        Files.writeString(certificate, second.certificatePem());
        settle(tls);
        Files.delete(key);
        settle(tls);

        assertServes(tls.context(), first);
        assertThat(logged())
                .satisfiesExactly(
                        line -> assertThat(line).contains("stays in use", "does not match"),
                        line -> assertThat(line).contains("stays in use", "does not exist"));
        Files.writeString(key, second.keyPem());
        settle(tls);
        assertServes(tls.context(), second);
    }

    @Test
    void renewalThatIsNotYetValidWaitsUntilItIs() throws Exception {
        RenewingTls tls = start(first.certificatePem(), first.keyPem());
        Issued early = Issued.of("early", "ca", now.plusSeconds(60));

        Files.writeString(certificate, early.certificatePem());
        Files.writeString(key, early.keyPem());
        settle(tls);
        assertServes(tls.context(), first);

        now = now.plusSeconds(60);
        tls.look();
        assertServes(tls.context(), early);
    }

    private RenewingTls start(String certificateText, String keyText) throws Exception {
        return new RenewingTls(
                Files.writeString(certificate, certificateText),
                Files.writeString(key, keyText),
                ClientAuth.NONE,
                () -> now);
    }

    private static void settle(RenewingTls tls) {
        tls.look();
        tls.look();
        tls.look();
    }

    private void assertRefused(String certificateText, String keyText, String cause) {
        assertThatThrownBy(() -> start(certificateText, keyText))
                .isInstanceOf(Problem.class)
                .hasMessageContaining(cause);
    }

    private static void assertServes(SslContext context, Issued expected) throws Exception {
        assertThat(TrialHandshake.with(context)).isEqualTo(expected.certificate());
    }

    private List<String> logged() {
        return log.list.stream().map(ILoggingEvent::getFormattedMessage).toList();
    }

    private static KeyPair onCurve(String name) throws Exception {
        KeyPairGenerator generator = KeyPairGenerator.getInstance("EC", new BouncyCastleProvider());
        generator.initialize(new ECGenParameterSpec(name));
        return generator.generateKeyPair();
    }

    // PKCS #1 or SEC 1.
    private static String traditional(Issued issued) throws Exception {
        StringWriter text = new StringWriter();
        try (JcaPEMWriter writer = new JcaPEMWriter(text)) {
            writer.writeObject(issued.keys().getPrivate());
        }
        return text.toString();
    }
}
