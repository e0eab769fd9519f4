package dev.jeton.system.reach;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.nimbusds.jose.util.JSONObjectUtils;
import dev.jeton.system.support.AdminApi;
import dev.jeton.system.support.Answer;
import dev.jeton.system.support.App;
import dev.jeton.system.support.Kafka;
import dev.jeton.system.support.Race;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SignalsTest {
    private final AdminApi admin = Reach.admin("signed");

    @Test
    void eventIsPolledUntilItIsAcknowledged() {
        SignalReceiver receiver = SignalReceiver.polling(admin);
        String grant = revokeAGrantOf("carol");
        receiver.awaitSubject(grant);

        Map<String, String> sets = receiver.poll("{}");
        String set = sets.values().stream()
                .filter(one -> Reach.claim(one, "sub_id").toString().contains(grant))
                .findFirst()
                .orElseThrow();
        assertThat(Reach.claim(set, "sub_id"))
                .isEqualTo(Map.of(
                        "format", "complex",
                        "user",
                                Map.of(
                                        "format",
                                        "iss_sub",
                                        "iss",
                                        receiver.app().base(),
                                        "sub",
                                        "(usr!carol)"),
                        "application", Map.of("format", "opaque", "id", "app"),
                        "session", Map.of("format", "opaque", "id", grant)));
        assertThat(Reach.claim(set, "events").toString())
                .contains(SignalReceiver.SESSION_REVOKED, "initiating_entity=admin");

        assertThat(receiver.poll(
                        JSONObjectUtils.toJSONString(Map.of("ack", List.copyOf(sets.keySet()), "maxEvents", 0))))
                .isEmpty();
        assertThat(receiver.waitingSubjects().toString()).doesNotContain(grant);
    }

    @Test
    void pushCarriesTheReceiversCredentialWhichKafkaNeverSees() {
        TokenInbox inbox = new TokenInbox();
        String secret = "Bearer " + UUID.randomUUID();
        SignalReceiver receiver = SignalReceiver.pushedTo(admin, inbox, secret);

        receiver.about("POST", "verify", "\"state\":\"s1\"").assertStatus(204);

        String set = inbox.awaitWith("sub_id", Map.of("format", "opaque", "id", receiver.streamId()));
        assertThat(Reach.claim(set, "events").toString()).contains("verification={state=s1}");
        assertThat(inbox.authorization).isEqualTo(secret);
        assertThat(Kafka.of(Reach.server()).read("jeton.outbox"))
                .isNotEmpty()
                .noneMatch(record -> record.value() != null
                        && Stream.of(secret, inbox.url()).anyMatch(new String(record.value(), ISO_8859_1)::contains));
        assertThat(receiver.send("GET", "stream", "").body()).doesNotContain(secret);
        receiver.send("POST", "poll", "{}").assertError(400, "invalid_request");
    }

    @Test
    void pausedStreamHoldsEventsAndADisabledOneOrARemovedSubjectGetsNone() {
        SignalReceiver paused = SignalReceiver.polling(admin);
        SignalReceiver disabled = SignalReceiver.polling(admin);
        SignalReceiver picky = SignalReceiver.polling(admin);
        SignalReceiver witness = SignalReceiver.polling(admin);
        paused.about("POST", "status", "\"status\":\"paused\"").assertOk();
        disabled.about("POST", "status", "\"status\":\"disabled\"").assertOk();
        String subject =
                "\"subject\":{\"format\":\"iss_sub\",\"iss\":\"" + picky.app().base() + "\",\"sub\":\"(usr!carol)\"}";
        picky.about("POST", "subjects/remove", subject).assertStatus(204);

        String grant = revokeAGrantOf("carol");
        witness.awaitSubject(grant);
        assertThat(paused.waitingSubjects()).isEmpty();
        Stream.of(paused, disabled)
                .forEach(receiver -> receiver.about("POST", "status", "\"status\":\"enabled\"")
                        .assertOk());
        picky.about("POST", "subjects/add", subject).assertOk();

        paused.awaitSubject(grant);
        picky.awaitSubject(revokeAGrantOf("carol"));
        assertThat(List.of(disabled.waitingSubjects(), picky.waitingSubjects()).toString())
                .doesNotContain(grant);
    }

    @Test
    void streamIsItsClientsAloneAndEndsWithIt() {
        SignalReceiver receiver = SignalReceiver.polling(admin);
        SignalReceiver other = SignalReceiver.withoutStream(admin);
        String named = "stream?stream_id=" + receiver.streamId();

        receiver.send("POST", "stream", "{}").assertError(409, "conflict");
        assertThat(receiver.about("PATCH", "stream", "\"description\":\"SIEM\"").json())
                .containsEntry("description", "SIEM")
                .containsEntry("events_delivered", List.of(SignalReceiver.SESSION_REVOKED));
        receiver.about("PATCH", "stream", "\"aud\":\"someone\"").assertError(400, "invalid_request");
        assertThat(receiver.about("PUT", "stream", "\"description\":null").json())
                .containsEntry("events_delivered", List.of())
                .doesNotContainKey("description");
        Stream.of("GET", "DELETE")
                .forEach(method -> other.send(method, named, "").assertError(404, "not_found"));
        assertThat(other.send("GET", "stream", "").body().strip()).isEqualTo("[]");

        admin.send("delete", "/clients/" + receiver.app().id(), null).assertStatus(204);
        await().atMost(Duration.ofMinutes(1))
                .until(() -> Reach.deliveriesTo(admin, receiver.app()).isEmpty());
    }

    @Test
    void ofStreamsThatAreCreatedAtOnceOneIs() {
        SignalReceiver receiver = SignalReceiver.withoutStream(admin);

        assertThat(Race.of(6, i -> receiver.send("POST", "stream", "{}").status()))
                .containsOnly(201, 409)
                .containsOnlyOnce(201);
    }

    @Test
    void onlyAClientsOwnTokenWithTheScopeManagesAStream() {
        App app = SignalReceiver.withoutStream(admin).app();
        URI url = app.uri("ssf/stream");

        Reach.json("GET", url, app.token("ssf.read"), "").assertOk();
        Reach.json("POST", url, app.token("ssf.read"), "{}").assertError(403, "insufficient_scope");
        Reach.json("POST", url, app.logIn("alice", "ssf.manage").access(), "{}").assertError(403, "access_denied");
        Reach.json("POST", Reach.app("server", "app").uri("ssf/stream"), app.token("ssf.manage"), "{}")
                .assertError(401, "invalid_token");
        Answer.get(Reach.server().url() + "/.well-known/ssf-configuration/oauth2/realms/root/realms/plain")
                .assertError(404, "not_found");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            endpoint_url         | {"delivery":{"method":"urn:ietf:rfc:8935","endpoint_url":"https://unlisted.example/"}}
            endpoint_url         | {"delivery":{"method":"urn:ietf:rfc:8935","endpoint_url":"https://127.0.0.1@unlisted.example/"}}
            endpoint_url         | {"delivery":{"method":"urn:ietf:rfc:8935","endpoint_url":"ftp://127.0.0.1/"}}
            endpoint_url         | {"delivery":{"method":"urn:ietf:rfc:8935","endpoint_url":"a b"}}
            endpoint_url         | {"delivery":{"method":"urn:ietf:rfc:8935"}}
            authorization_header | {"delivery":{"method":"urn:ietf:rfc:8935","endpoint_url":"http://127.0.0.1/","authorization_header":"a\\nb"}}
            method               | {"delivery":{"method":"pigeon"}}
            delivery             | {"delivery":7}
            events_requested     | {"events_requested":"all"}
            """)
    void badStreamIsRefusedByItsMemberAndNotStored(String member, String body) {
        SignalReceiver receiver = SignalReceiver.withoutStream(admin);

        assertThat(receiver.send("POST", "stream", body)
                        .assertError(400, "invalid_request")
                        .text("error_description"))
                .startsWith(member);
        assertThat(receiver.send("GET", "stream", "").body().strip()).isEqualTo("[]");
    }

    @Test
    void refusedEventIsShownAsFailedAndVerificationsAreLimited() {
        SignalReceiver receiver = SignalReceiver.polling(admin);
        IntStream.range(0, 10)
                .forEach(i -> receiver.about("POST", "verify", "\"state\":null").assertStatus(204));
        receiver.about("POST", "verify", "\"state\":null").assertStatus(429);
        Answer page = receiver.send("POST", "poll", "{\"maxEvents\":1}");
        assertThat(page.json()).containsEntry("moreAvailable", true);
        String id = receiver.poll("{\"maxEvents\":1}").keySet().iterator().next();

        assertThat(receiver.poll("{\"setErrs\":{\"" + id + "\":{\"err\":\"invalid_key\"}}}"))
                .doesNotContainKey(id);
        assertThat(Reach.deliveriesTo(admin, receiver.app()).toString()).contains("It answered invalid_key.");
        receiver.send("POST", "poll", "{\"maxEvents\":-1}").assertError(400, "invalid_request");
    }

    private String revokeAGrantOf(String user) {
        String grant =
                (String) Reach.claim(Reach.app("signed", "app").logIn(user).access(), "authGrantId");
        admin.revoke("{\"grantId\":\"" + grant + "\"}").assertOk();
        return grant;
    }
}
