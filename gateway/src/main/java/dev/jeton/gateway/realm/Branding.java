package dev.jeton.gateway.realm;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.google.protobuf.ByteString;
import dev.jeton.gateway.crypto.FastHash;
import java.util.HexFormat;
import java.util.Map;
import java.util.Optional;

/**
 * What a realm's pages look like and say.
 *
 * @param scopeDescriptions what the consent page says for a scope
 * @param texts for each language tag, in lower case, the texts that replace or add to Jeton's own
 */
public record Branding(
        Optional<String> name,
        Optional<Asset> logo,
        Optional<Asset> stylesheet,
        Map<String, String> scopeDescriptions,
        Map<String, Map<String, String>> texts) {
    public static final Branding NONE =
            new Branding(Optional.empty(), Optional.empty(), Optional.empty(), Map.of(), Map.of());

    /** A file that pages link to. {@code version} changes with its content, so that browsers fetch it again. */
    public record Asset(String type, ByteString content, String version) {
        public static Asset of(String type, ByteString content) {
            return new Asset(
                    type, content, HexFormat.of().formatHex(FastHash.sha256(content.toString(ISO_8859_1)), 0, 6));
        }
    }
}
