package dev.jeton.example.orders;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.jeton.testkit.JetonExtension;
import dev.jeton.testkit.TestClient;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse.BodyHandlers;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class OrdersApiTest {
    @RegisterExtension
    static final JetonExtension JETON = JetonExtension.fromYaml("""
            realms:
              alpha:
                tokenStorage: client-side
                clients:
                  orders-api:
                    secret: ${TEST_SECRET}
                    scopes: [jeton-revocations]
                  shop:
                    secret: ${TEST_SECRET}
                    grantTypes: [client_credentials]
                    scopes: [read, write]
            """);

    private static OrdersApi api;

    private final TestClient shop = JETON.realm("alpha").client("shop");
    private final TestClient shopForOrders = shop.forResource("orders-api");

    @BeforeAll
    static void start() throws Exception {
        api = new OrdersApi(JETON.realm("alpha").issuer(), JETON.secret(), 0);
    }

    @AfterAll
    static void stop() {
        api.close();
    }

    @Test
    void needsTheScopeRead() throws Exception {
        assertThat(statusWith(shopForOrders.token("read"))).isEqualTo(200);
        assertThat(statusWith(shopForOrders.token("write"))).isEqualTo(403);
    }

    @Test
    void refusesATokenThatIsNotMeantForIt() throws Exception {
        assertThat(statusWith(shop.token("read"))).isEqualTo(401);
    }

    @Test
    void refusesARevokedToken() throws Exception {
        String token = shopForOrders.token("read");
        assertThat(statusWith(token)).isEqualTo(200);

        shop.revoke(token);

        await().until(() -> statusWith(token) == 401);
    }

    private static int statusWith(String token) throws Exception {
        HttpRequest request = HttpRequest.newBuilder(api.url())
                .header("Authorization", "Bearer " + token)
                .build();
        return HttpClient.newHttpClient()
                .send(request, BodyHandlers.discarding())
                .statusCode();
    }
}
