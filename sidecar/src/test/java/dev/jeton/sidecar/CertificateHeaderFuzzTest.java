package dev.jeton.sidecar;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import dev.jeton.fuzz.Fuzzing;
import dev.jeton.fuzz.Seeds;
import dev.jeton.http.CertificateHeader;
import dev.jeton.http.RawRequest;
import java.net.InetAddress;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.Base64;
import java.util.List;
import java.util.stream.Stream;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509TrustManager;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.provider.MethodSource;

/** The input is the header in which a proxy passes a certificate on. */
class CertificateHeaderFuzzTest {
    static Stream<Named<byte[]>> seeds() throws GeneralSecurityException {
        TrustManagerFactory jvms = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
        jvms.init((KeyStore) null);
        String der = Base64.getEncoder()
                .encodeToString(((X509TrustManager) jvms.getTrustManagers()[0]).getAcceptedIssuers()[0].getEncoded());
        String pem = "-----BEGIN%20CERTIFICATE-----<<%0A>>" + der + "%0A-----END%20CERTIFICATE-----";
        return Seeds.of(pem, ":" + der + ":", "By=a;<<Subject=\"CN=\\\"a\";>>Cert=\"" + pem + "\"");
    }

    @MethodSource("seeds")
    @FuzzTest
    void anyTextIsAShortChainOrNone(byte[] input) throws Exception {
        Fuzzing.checkBytes(input, form -> {
            RawRequest asked = new RawRequest(
                    InetAddress.getLoopbackAddress(),
                    "GET",
                    "/auth",
                    "",
                    name -> name.equals("Cert") ? List.of(new String(form, ISO_8859_1)) : List.of(),
                    new byte[0]);

            assertThat(CertificateHeader.read(asked, "Cert"))
                    .hasSizeLessThanOrEqualTo(8)
                    .doesNotContainNull();
        });
    }
}
