package dev.jeton.system.fapi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.jeton.system.harness.Child;
import dev.jeton.system.harness.Product;
import dev.jeton.system.interop.Scripts;
import dev.jeton.system.support.Certificate;
import dev.jeton.system.support.Inbox;
import dev.jeton.system.support.Nginx;
import dev.jeton.system.support.Shared;
import dev.jeton.system.support.Signer;
import dev.jeton.system.support.Stub;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Isolated;

/** openid-client through nginx, and pymacaroons. */
@Tag("interop")
@Isolated
class ThirdPartiesTest {
    @Test
    void openidClientDrivesMutualTlsSignedRequestsAndCiba() throws Exception {
        Path folder = Shared.folder("bank-nginx");
        Certificate front = Certificate.create(folder);
        Inbox webhook = new Inbox("/webhook");
        Stub.on(
                "/link",
                exchange -> Stub.answer(
                        exchange, 200, (String) webhook.take().json().get("link")));
        String server = Files.readString(Product.CHECKOUT.resolve("examples/nginx-mtls.conf"))
                .replace("1:8444", "1:" + Bank.MTLS_PORT)
                .replace("http://127.0.0.1:8080", Bank.server().url());

        try (Child nginx = Nginx.serving(server, folder)) {
            await().ignoreExceptions().untilAsserted(() -> new Socket("127.0.0.1", Bank.MTLS_PORT).close());
            new Scripts(
                            Bank.server(),
                            Map.of(
                                    "SERVER_CERTIFICATE",
                                    Files.readString(front.certificate()),
                                    "CERTIFICATE",
                                    Bank.ISSUED.pem(),
                                    "KEY",
                                    Bank.ISSUED.keyPem(),
                                    "SIGNING_KEY",
                                    Signer.KNOWN.key().toJSONString(),
                                    "LINK",
                                    Stub.url() + "/link"))
                    .assertNodeSuitePasses("fapi.test.js");
            assertThat(nginx.output()).doesNotContain("[error]");
        }
    }

    @Test
    void pymacaroonsNarrowsAToken() {
        new Scripts(Bank.server(), Map.of()).assertPythonSuitePasses("test_macaroons.py");
    }
}
