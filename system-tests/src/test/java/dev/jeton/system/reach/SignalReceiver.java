package dev.jeton.system.reach;

import static org.awaitility.Awaitility.await;

import dev.jeton.system.support.AdminApi;
import dev.jeton.system.support.Answer;
import dev.jeton.system.support.App;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/** A new client that receives Shared Signals, and its stream. */
public record SignalReceiver(App app, String token, String streamId) {
    static final String SESSION_REVOKED = "https://schemas.openid.net/secevent/caep/event-type/session-revoked";

    static SignalReceiver withoutStream(AdminApi admin) {
        App app = Reach.create(
                admin, "\"grantTypes\":[\"client_credentials\",\"password\"],\"scopes\":[\"ssf.manage\",\"ssf.read\"]");
        return new SignalReceiver(app, app.token("ssf.manage"), "");
    }

    public static SignalReceiver polling(AdminApi admin) {
        return withoutStream(admin).withStream("{\"method\":\"urn:ietf:rfc:8936\"}");
    }

    static SignalReceiver pushedTo(AdminApi admin, TokenInbox inbox, String authorization) {
        return withoutStream(admin)
                .withStream("{\"method\":\"urn:ietf:rfc:8935\",\"endpoint_url\":\"%s\",\"authorization_header\":\"%s\"}"
                        .formatted(inbox.url(), authorization));
    }

    private SignalReceiver withStream(String delivery) {
        Answer made = send(
                "POST",
                "stream",
                "{\"events_requested\":[\"%s\",\"urn:other\"],\"delivery\":%s}".formatted(SESSION_REVOKED, delivery));
        return new SignalReceiver(app, token, made.assertStatus(201).text("stream_id"));
    }

    public Answer send(String method, String route, String body) {
        return Reach.json(method, app.uri("ssf/" + route), token, body);
    }

    /** With the stream's id beside these members. */
    Answer about(String method, String route, String members) {
        return send(method, route, "{\"stream_id\":\"" + streamId + "\"," + members + "}");
    }

    @SuppressWarnings("unchecked")
    Map<String, String> poll(String body) {
        return (Map<String, String>)
                send("POST", "poll", body).assertOk().json().get("sets");
    }

    /** The subjects of the events that wait, as text. */
    public List<String> waitingSubjects() {
        return poll("{\"returnImmediately\":true}").values().stream()
                .map(set -> Reach.claim(set, "sub_id").toString())
                .toList();
    }

    public void awaitSubject(String part) {
        await().atMost(Duration.ofMinutes(1))
                .until(() -> waitingSubjects().toString().contains(part));
    }
}
