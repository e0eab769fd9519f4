package dev.jeton.gateway.token.delivery;

import com.google.protobuf.ByteString;
import com.nimbusds.jose.JOSEObjectType;
import com.nimbusds.jose.Payload;
import dev.jeton.gateway.keys.KeySet;
import dev.jeton.gateway.keys.KeySpec;
import dev.jeton.gateway.realm.Client;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.token.format.Claims;
import dev.jeton.gateway.token.format.Sealer;
import dev.jeton.gateway.token.identity.Subjects;
import dev.jeton.http.Json;
import dev.jeton.schemas.internal.Delivery;
import dev.jeton.schemas.internal.PushTarget;
import dev.jeton.schemas.internal.Sealed;
import dev.jeton.schemas.internal.SessionEnd;
import dev.jeton.schemas.internal.SignalStream;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/** Makes the security event tokens of a stream (RFC 8417, Shared Signals Framework 1.0 and CAEP 1.0). Thread-safe. */
public record SecurityEvents(Supplier<KeySet> keys, Subjects subjects, Sealer sealer) {
    public static final String SESSION_REVOKED = "https://schemas.openid.net/secevent/caep/event-type/session-revoked";

    private static final String VERIFICATION = "https://schemas.openid.net/secevent/ssf/event-type/verification";
    private static final JOSEObjectType TYPE = new JOSEObjectType("secevent+jwt");

    public ByteString seal(PushTarget target, Realm realm) {
        return sealer.sealForStore(
                Sealer.Purpose.PUSH_TARGET, realm, Sealed.newBuilder().setPushTarget(target));
    }

    /** Empty if the receiver polls. */
    public Optional<PushTarget> pushTargetOf(SignalStream stream, Realm realm) {
        return stream.getSealedPush().isEmpty()
                ? Optional.empty()
                : Optional.of(sealer.openFromStore(Sealer.Purpose.PUSH_TARGET, realm, stream.getSealedPush())
                        .getPushTarget());
    }

    boolean isWantedBy(SignalStream stream, SessionEnd end, Realm realm) {
        boolean removed = !end.getUser().isEmpty()
                && realm.knownClient(stream.getClientId())
                        .filter(client ->
                                stream.getRemovedSubjectsList().contains(subjects.ofUser(realm, client, end.getUser())))
                        .isPresent();
        return realm.revocation().signals().isPresent()
                && stream.getStatus() != SignalStream.Status.DISABLED
                && stream.getEventsRequestedList().contains(SESSION_REVOKED)
                && !removed;
    }

    /** It has neither {@code sub} nor {@code exp}, so that nothing takes it for an ID token. Its {@code jti} is the delivery's id. */
    public String sign(Delivery delivery, Realm realm, Client receiver, long nowMs) {
        Map<String, Object> claims = new LinkedHashMap<>();
        claims.put("iss", realm.issuer());
        claims.put("aud", receiver.id());
        claims.put("iat", Claims.seconds(nowMs));
        claims.put("jti", delivery.getId());
        if (delivery.hasVerification()) {
            claims.put("txn", delivery.getId());
            claims.put("sub_id", opaque(delivery.getStreamId()));
            claims.put(
                    "events",
                    Map.of(
                            VERIFICATION,
                            delivery.getVerification().isEmpty()
                                    ? Map.of()
                                    : Map.of("state", delivery.getVerification())));
        } else {
            SessionEnd end = delivery.getSessionEnd();
            claims.put("txn", subjects.sessionId(realm, receiver, end.getFactId()));
            claims.put("sub_id", subjectOf(end, realm, receiver));
            claims.put("events", Map.of(SESSION_REVOKED, detailsOf(end)));
        }
        return keys.get().inUse(KeySpec.identity(realm, receiver), nowMs).sign(TYPE, new Payload(Json.write(claims)));
    }

    private Map<String, Object> subjectOf(SessionEnd end, Realm realm, Client receiver) {
        Map<String, Object> complex = new LinkedHashMap<>(Map.of("format", "complex"));
        if (!end.getUser().isEmpty()) {
            Map<String, Object> user = Map.of(
                    "format", "iss_sub", "iss", realm.issuer(), "sub", subjects.ofUser(realm, receiver, end.getUser()));
            if (end.getSession().isEmpty()) {
                return user;
            }
            complex.put("user", user);
        }
        if (!end.getClientId().isEmpty()) {
            complex.put("application", opaque(end.getClientId()));
        }
        if (!end.getSession().isEmpty()) {
            complex.put("session", opaque(subjects.sessionId(realm, receiver, end.getSession())));
        }
        if (complex.size() == 1) {
            complex.put("tenant", opaque(realm.name()));
        }
        return complex;
    }

    private static Map<String, Object> detailsOf(SessionEnd end) {
        return switch (end.getCause()) {
            case LOGOUT -> details(end, "user", "The user has signed out, or has ended this access.");
            case ADMINISTRATOR -> details(end, "admin", "An administrator has revoked it.");
            case REUSE -> details(end, "policy", "A single-use token was presented again.");
            case CONFIGURATION -> details(end, "admin", "The user or client was removed, or has a new credential.");
            default -> details(end, "system", "Its client was removed.");
        };
    }

    private static Map<String, Object> details(SessionEnd end, String initiator, String reason) {
        return Map.of(
                "event_timestamp",
                Claims.seconds(end.getTimeMs()),
                "initiating_entity",
                initiator,
                "reason_admin",
                Map.of("en", reason));
    }

    private static Map<String, Object> opaque(String id) {
        return Map.of("format", "opaque", "id", id);
    }
}
