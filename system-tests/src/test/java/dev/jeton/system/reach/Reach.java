package dev.jeton.system.reach;

import com.nimbusds.jwt.SignedJWT;
import dev.jeton.system.harness.Node;
import dev.jeton.system.support.AdminApi;
import dev.jeton.system.support.Answer;
import dev.jeton.system.support.App;
import dev.jeton.system.support.Realms;
import dev.jeton.system.support.Shared;
import java.net.URI;
import java.net.http.HttpRequest;
import java.text.ParseException;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;

/** The server of {@code reach.yaml}. It starts when first wanted, and ends with the test run. */
public final class Reach {
    static final String YAML = Realms.resource("/reach.yaml");

    private static final AtomicInteger CLIENTS = new AtomicInteger();
    private static Node server;

    private Reach() {}

    static synchronized Node server() {
        if (server == null) {
            server = Realms.embedded(Shared.folder("reach"), YAML).start().awaitReady();
        }
        return server;
    }

    public static App app(String realm, String client) {
        return new App(server(), realm, client);
    }

    public static AdminApi admin(String realm) {
        return AdminApi.of(server(), realm);
    }

    /** Creates a client with a new id and these members. */
    static App create(AdminApi admin, String members) {
        return admin.create("{\"clientId\":\"made-" + CLIENTS.incrementAndGet() + "\"," + members + "}");
    }

    public static Answer exchange(String realm, String subject) {
        return app(realm, "exchanger")
                .post(
                        "access_token",
                        "grant_type=urn:ietf:params:oauth:grant-type:token-exchange&subject_token_type=urn:ietf:params:oauth:token-type:access_token&subject_token="
                                + subject);
    }

    static Answer json(String method, Object url, String token, String body) {
        return Answer.to(HttpRequest.newBuilder(URI.create(url.toString()))
                .header("Authorization", "Bearer " + token)
                .header("Content-Type", "application/json")
                .method(method, HttpRequest.BodyPublishers.ofString(body)));
    }

    /** A claim of a JWT, which is not verified. */
    public static Object claim(String jwt, String name) {
        try {
            return SignedJWT.parse(jwt).getJWTClaimsSet().getClaim(name);
        } catch (ParseException e) {
            throw new AssertionError(e);
        }
    }

    /** What the admin API says of a client's deliveries. */
    static Map<String, Object> deliveriesTo(AdminApi admin, App client) {
        return AdminApi.items(admin.get("/deliveries"), "receivers").stream()
                .filter(receiver -> receiver.get("clientId").equals(client.id()))
                .findFirst()
                .orElse(Map.of());
    }
}
