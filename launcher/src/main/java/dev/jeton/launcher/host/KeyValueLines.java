package dev.jeton.launcher.host;

import static java.nio.charset.StandardCharsets.US_ASCII;

import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.encoder.EncoderBase;
import dev.jeton.http.Json;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.Locale;

/**
 * A log line as text, followed by its fields. Each value is a JSON string or number, so none can pose as another field.
 */
final class KeyValueLines extends EncoderBase<ILoggingEvent> {
    private static final DateTimeFormatter TIME =
            DateTimeFormatter.ofPattern("yyyy-MM-dd HH:mm:ss,SSS", Locale.ROOT).withZone(ZoneId.systemDefault());

    @Override
    public byte[] encode(ILoggingEvent event) {
        StringBuilder line = new StringBuilder(
                "%s %-5s %s".formatted(TIME.format(event.getInstant()), event.getLevel(), event.getMessage()));
        event.getKeyValuePairs()
                .forEach(pair -> line.append(' ').append(pair.key).append('=').append(Json.ascii(pair.value)));
        return line.append('\n').toString().getBytes(US_ASCII);
    }

    @Override
    public byte[] headerBytes() {
        return new byte[0];
    }

    @Override
    public byte[] footerBytes() {
        return new byte[0];
    }
}
