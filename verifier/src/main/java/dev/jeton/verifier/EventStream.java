package dev.jeton.verifier;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.nimbusds.jose.util.JSONObjectUtils;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.text.ParseException;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads the server-sent events of Jeton's revocation feed. One thread uses it. */
final class EventStream {
    /** An event has an id if the feed can be resumed after it. */
    record Event(String name, @Nullable String id, Map<String, Object> data) {}

    private final BufferedReader lines;

    EventStream(InputStream body) {
        lines = new BufferedReader(new InputStreamReader(body, UTF_8));
    }

    /** Waits for the next whole event. Null once the stream has ended. */
    @Nullable
    Event next() throws IOException, ParseException {
        Map<String, String> fields = new HashMap<>();
        for (String line = lines.readLine(); line != null; line = lines.readLine()) {
            int colon = line.indexOf(':');
            String name = fields.get("event");
            if (colon > 0) {
                fields.put(line.substring(0, colon), line.substring(colon + 1).strip());
            } else if (line.isEmpty() && name != null) {
                return new Event(name, fields.get("id"), JSONObjectUtils.parse(fields.getOrDefault("data", "{}")));
            }
        }
        return null;
    }
}
