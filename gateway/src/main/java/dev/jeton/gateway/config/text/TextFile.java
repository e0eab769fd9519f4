package dev.jeton.gateway.config.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.Map;
import java.util.Properties;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The one place where text that people have saved is decoded. */
public final class TextFile {
    private static final int MAX_BYTES = 16 << 20;

    private TextFile() {}

    public static String read(Path file) {
        try (InputStream in = Files.newInputStream(file)) {
            return read(in, file.toString());
        } catch (IOException e) {
            throw Problem.with("read", file, e);
        }
    }

    public static String read(InputStream in, String name) throws IOException {
        return decode(readBytes(in, name), name);
    }

    public static byte[] readBytes(InputStream in, String name) throws IOException {
        byte[] bytes = in.readNBytes(MAX_BYTES + 1);
        if (bytes.length > MAX_BYTES) {
            throw new Problem(name + " exceeds the limit of 16 MiB.");
        }
        return bytes;
    }

    /** Takes UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, and gives lines that end in {@code \n}. */
    public static String decode(byte[] bytes, String name) {
        ByteBuffer input = ByteBuffer.wrap(bytes);
        try {
            String text = charsetOf(bytes).newDecoder().decode(input).toString();
            return text.replace("\uFEFF", "").replace("\r\n", "\n").replace('\r', '\n');
        } catch (CharacterCodingException e) {
            long line = 1
                    + IntStream.range(0, input.position())
                            .filter(i -> bytes[i] == '\n')
                            .count();
            throw new Problem(name + ":" + line + ": this line is not valid UTF-8. Save the file as UTF-8.", e);
        }
    }

    // By the mark, or else by where the first character's zero bytes are, as in YAML 1.2 5.2.
    private static Charset charsetOf(byte[] bytes) {
        String start = HexFormat.of().formatHex(bytes, 0, Math.min(4, bytes.length));
        if (start.matches("0000.*")) {
            return Charset.forName("UTF-32BE");
        }
        if (start.matches("(fffe|..00)0000")) {
            return Charset.forName("UTF-32LE");
        }
        if (start.matches("(feff|00).*")) {
            return StandardCharsets.UTF_16BE;
        }
        return start.matches("(fffe|..00).*") ? StandardCharsets.UTF_16LE : UTF_8;
    }

    public static Map<String, String> readProperties(Path file) {
        Properties properties = new Properties();
        try {
            properties.load(new StringReader(read(file)));
        } catch (IOException | IllegalArgumentException e) {
            throw new Problem(file + " is not a properties file: " + e.getMessage(), e);
        }
        return properties.stringPropertyNames().stream()
                .collect(Collectors.toMap(
                        name -> name, name -> properties.getProperty(name).strip()));
    }
}
