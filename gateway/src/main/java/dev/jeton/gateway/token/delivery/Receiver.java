package dev.jeton.gateway.token.delivery;

import dev.jeton.schemas.internal.Delivery;
import dev.jeton.schemas.internal.SignalStream;

/** A client in one of its two roles. Each has a queue of its own, so that a slow one delays no other. */
public record Receiver(String realm, String clientId, Channel channel) {
    /** What it receives. */
    public enum Channel {
        LOGOUT,
        SIGNALS
    }

    public static Receiver of(Delivery delivery) {
        return new Receiver(
                delivery.getRealm(),
                delivery.getClientId(),
                delivery.getStreamId().isEmpty() ? Channel.LOGOUT : Channel.SIGNALS);
    }

    public static Receiver of(SignalStream stream) {
        return new Receiver(stream.getRealm(), stream.getClientId(), Channel.SIGNALS);
    }
}
