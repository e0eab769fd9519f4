package dev.jeton.testkit;

/** Gets and revokes access tokens as one of a realm's clients. If Jeton refuses, a method throws {@link IllegalStateException}. Immutable. */
public final class TestClient {
    private final RealmRoutes routes;
    private final Form credentials;
    private final Form resources;
    private final String userPassword;

    TestClient(RealmRoutes routes, Form credentials, Form resources, String userPassword) {
        this.routes = routes;
        this.credentials = credentials;
        this.resources = resources;
        this.userPassword = userPassword;
    }

    /** Returns this client, asking for tokens that have {@code resource} in their audience. Call it again to add another. */
    public TestClient forResource(String resource) {
        return new TestClient(routes, credentials, resources.and("resource", resource), userPassword);
    }

    /** Returns a token of the client's own. The client needs the grant type {@code client_credentials}. */
    public String token(String... scopes) {
        return request(Form.EMPTY.and("grant_type", "client_credentials"), scopes);
    }

    /** Returns a token for a user whose password is {@code ${TEST_SECRET}}. The client needs the grant type {@code password}. */
    public String userToken(String user, String... scopes) {
        return request(
                Form.EMPTY.and("grant_type", "password").and("username", user).and("password", userPassword), scopes);
    }

    /** Revokes one of this client's tokens. Introspection refuses it from then on, and an offline verifier a moment later. */
    public void revoke(String token) {
        routes.post("token/revoke", credentials.and("token", token).encoded());
    }

    private String request(Form grant, String... scopes) {
        Form form = credentials.and(grant).and(resources).and("scope", String.join(" ", scopes));
        return routes.post("access_token", form.encoded()).text("access_token");
    }
}
