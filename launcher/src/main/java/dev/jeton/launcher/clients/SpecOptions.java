package dev.jeton.launcher.clients;

import dev.jeton.gateway.admin.clients.ClientSpec;
import dev.jeton.gateway.config.text.Problem;
import dev.jeton.gateway.config.text.TextFile;
import dev.jeton.gateway.config.yaml.Source;
import dev.jeton.gateway.config.yaml.ValueFiles;
import dev.jeton.http.Json;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that describe a client. They go on top of what a file says. */
final class SpecOptions {
    @Option(
            names = "--file",
            paramLabel = "FILE",
            description = "The client's keys as in the configuration, in YAML or JSON. - is standard input.")
    private @Nullable Path file;

    @Option(names = "--name", paramLabel = "TEXT", description = "What users are shown.")
    private @Nullable String name;

    @Option(names = "--grant-types", split = ",", paramLabel = "TYPE")
    private @Nullable List<String> grantTypes;

    @Option(names = "--scopes", split = ",", paramLabel = "SCOPE")
    private @Nullable List<String> scopes;

    @Option(names = "--redirect-uri", paramLabel = "URI", description = "Give it once for each.")
    private @Nullable List<String> redirectUris;

    @Option(names = "--public", description = "It has no secret, as an app in a browser or on a phone.")
    private boolean isPublic;

    @Option(names = "--disable", description = "Refuse it and its tokens, until it is enabled.")
    private boolean disable;

    @Option(names = "--enable")
    private boolean enable;

    @Option(names = "--set", paramLabel = "KEY=VALUE", description = "Any other key, with its value in YAML.")
    private Map<String, String> others = new LinkedHashMap<>();

    @Option(names = "--unset", paramLabel = "KEY", description = "Take a key away.")
    private List<String> unset = new ArrayList<>();

    /** The id in the file counts if {@code id} is empty. */
    ClientSpec read(Optional<String> id) {
        if (disable && enable) {
            throw new Problem("Give --disable or --enable, not both.");
        }
        Map<String, @Nullable Object> members = new LinkedHashMap<>(file == null ? Map.of() : readFile(file));
        id.ifPresent(given -> members.put("clientId", given));
        Optional.ofNullable(name).ifPresent(given -> members.put("name", given));
        Optional.ofNullable(grantTypes).ifPresent(given -> members.put("grantTypes", given));
        Optional.ofNullable(scopes).ifPresent(given -> members.put("scopes", given));
        Optional.ofNullable(redirectUris).ifPresent(given -> members.put("redirectUris", given));
        if (isPublic) {
            members.put("public", true);
        }
        if (disable || enable) {
            members.put("disabled", disable);
        }
        others.forEach((key, value) -> members.put(key, valueOf(key, value)));
        unset.forEach(key -> members.put(key, null));
        return ClientSpec.read(members);
    }

    private static Object valueOf(String key, String yaml) {
        if (yaml.isBlank()) {
            throw new Problem("--set " + key + " has no value; give one, or use --unset.");
        }
        return new Source("--set " + key, yaml, System.getenv()).root().json();
    }

    private static Map<String, Object> readFile(Path file) {
        boolean piped = file.toString().equals("-");
        try {
            String text = piped ? TextFile.read(System.in, "The input") : TextFile.read(file);
            if (text.isBlank()) {
                throw new Problem((piped ? "The input" : file) + " is empty.");
            }
            // JSON is taken literally, so that what 'show --json' has printed means the same when it comes back.
            return Json.parseObject(text)
                    .orElseGet(() -> new Source(file.toString(), text, System.getenv(), new ValueFiles(file))
                            .root()
                            .jsonObject());
        } catch (IOException e) {
            throw Problem.with("read", file, e);
        }
    }
}
