package dev.jeton.launcher.tls;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.jeton.gateway.config.text.Lookalikes;
import dev.jeton.gateway.config.text.Problem;
import dev.jeton.gateway.config.text.TextFile;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The blocks of a PEM file (RFC 7468). Text around them, such as OpenSSL's "Bag Attributes", is ignored. */
final class PemFile {
    private static final Pattern BEGIN = Pattern.compile("-BEGIN ([A-Z0-9 ]{1,40})-");
    // An ASN.1 sequence: its tag, then a long length, or a short one and the tag of a number.
    private static final Pattern DER = Pattern.compile("(?s)\\x30([\\x80-\\x84]|.\\x02)");
    // What a Kubernetes manifest has under "data": a PEM file's first dashes, in base64 once more.
    private static final String ENCODED_TWICE = "LS0tLS1CRUdJTi";

    /** One block, whose body may be a secret. */
    record Block(String label, String body) {
        boolean isEncrypted() {
            return label.startsWith("ENCRYPTED") || body.contains("Proc-Type:");
        }

        @Override
        public String toString() {
            return label;
        }
    }

    private final String name;
    private final List<Block> blocks = new ArrayList<>();

    /** Takes a name for messages, such as {@code --tls-key tls.key}. */
    PemFile(String name, String text) {
        this.name = name;
        if (text.isBlank()) {
            throw problem("is empty");
        }
        Matcher begin = BEGIN.matcher(text);
        for (int from = 0; begin.find(from); ) {
            String label = begin.group(1);
            from = text.indexOf("-END " + label + "-", begin.end());
            if (from < 0) {
                throw problem("is truncated: its " + label + " has no END line" + pasted(text.substring(begin.end())));
            }
            blocks.add(new Block(label, text.substring(begin.end(), from)));
        }
        if (text.substring(text.stripTrailing().lastIndexOf('\n') + 1).strip().matches("-{1,5}(B[A-Z0-9 ]{0,50})?")) {
            throw problem("is truncated: it ends within a BEGIN line");
        }
        if (blocks.isEmpty()) {
            throw problem(
                    text.strip().startsWith(ENCODED_TWICE)
                            ? "is PEM that has been encoded in base64 once more; decode it with 'base64 -d'"
                            : "is not PEM: it has no -----BEGIN line" + pasted(text));
        }
    }

    /** The text of a file that should be PEM. */
    static String read(String flag, Path file) {
        try (InputStream in = Files.newInputStream(file)) {
            byte[] bytes = TextFile.readBytes(in, flag + " " + file);
            if (DER.matcher(new String(bytes, ISO_8859_1)).lookingAt()) {
                throw new Problem(flag + " " + file + " is binary (DER or PKCS #12), and must be PEM; convert it with"
                        + " 'openssl x509 -inform der', 'openssl pkey -inform der' or 'openssl pkcs12 -nodes'.");
            }
            return TextFile.decode(bytes, flag + " " + file);
        } catch (IOException e) {
            throw Problem.with("read " + flag, file, e);
        }
    }

    List<Block> certificates() {
        return blocks.stream()
                .filter(block -> block.label().endsWith("CERTIFICATE"))
                .toList();
    }

    List<Block> privateKeys() {
        return blocks.stream()
                .filter(block -> block.label().endsWith("PRIVATE KEY"))
                .toList();
    }

    /** What it does hold, such as {@code CERTIFICATE REQUEST}. */
    String labels() {
        return String.join(", ", blocks.stream().map(Block::label).distinct().toList());
    }

    byte[] decode(Block block) {
        try {
            return Base64.getDecoder().decode(block.body().replaceAll("[-\\s]", ""));
        } catch (IllegalArgumentException e) {
            throw problem("is damaged: its " + block.label() + " is not base64" + pasted(block.body()));
        }
    }

    Problem problem(String what) {
        return new Problem(name + " " + what + ".");
    }

    @Override
    public String toString() {
        return name;
    }

    private static String pasted(String text) {
        return Lookalikes.first(text).stream()
                .mapToObj(c -> ", and has " + Lookalikes.name(c))
                .findFirst()
                .orElse("");
    }
}
