package dev.jeton.system.clients;

import com.nimbusds.oauth2.sdk.http.HTTPRequest;
import dev.jeton.system.harness.Node;
import dev.jeton.system.support.Answer;
import dev.jeton.system.support.App;
import dev.jeton.system.support.Shared;
import dev.jeton.system.support.WebApp;
import java.net.URI;

/** A client that has registered itself, with the answer that it got. */
record Registration(Node node, String realm, Answer answer) {
    static final String PUBLIC_APP =
            "\"redirect_uris\":[\"" + WebApp.CALLBACK + "\"],\"token_endpoint_auth_method\":\"none\"";

    /** {@code members} are those of a JSON object, without its braces. */
    static Registration of(String realm, String members) {
        return new Registration(
                Shared.server(),
                realm,
                attempt(realm, null, "{" + members + "}").assertStatus(201));
    }

    static Answer attempt(String realm, String token, String json) {
        return call("POST", Shared.server().realmUrl(realm) + "/register", token, json);
    }

    static Answer call(String method, String url, String token, String json) {
        HTTPRequest request = new HTTPRequest(HTTPRequest.Method.valueOf(method), URI.create(url));
        request.setHeader("Content-Type", "application/json");
        if (token != null) {
            request.setAuthorization("Bearer " + token);
        }
        request.setBody(json);
        return Answer.to(request);
    }

    String id() {
        return answer.text("client_id");
    }

    App app() {
        return new App(node.realmUrl(realm), id(), answer.text("client_secret"));
    }

    Answer manage(String method, String json) {
        return call(method, answer.text("registration_client_uri"), answer.text("registration_access_token"), json);
    }

    Answer replace(String members) {
        return manage("PUT", "{\"client_id\":\"" + id() + "\"," + members + "}");
    }
}
