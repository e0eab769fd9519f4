package dev.jeton.testkit;

import java.net.URI;

/** A realm of the Jeton under test. */
public final class TestRealm {
    private final RealmRoutes routes;
    private final String testSecret;

    TestRealm(RealmRoutes routes, String testSecret) {
        this.routes = routes;
        this.testSecret = testSecret;
    }

    /** Returns the issuer to configure the service with. */
    public URI issuer() {
        return URI.create(routes.get(".well-known/openid-configuration").text("issuer"));
    }

    /** Returns a client whose secret is {@code ${TEST_SECRET}}. */
    public TestClient client(String id) {
        return client(id, testSecret);
    }

    /** Returns a client with another secret. For a public client, give an empty one. */
    public TestClient client(String id, String secret) {
        return new TestClient(
                routes, Form.EMPTY.and("client_id", id).and("client_secret", secret), Form.EMPTY, testSecret);
    }
}
