package dev.jeton.launcher.token;

import dev.jeton.gateway.admin.clients.ClientDirectory;
import dev.jeton.gateway.admin.preview.PreviewRequest;
import dev.jeton.gateway.admin.preview.TokenPreview;
import dev.jeton.gateway.config.Configuration;
import dev.jeton.gateway.config.text.Problem;
import dev.jeton.gateway.http.outbound.Fetcher;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.realm.directory.Directories;
import dev.jeton.gateway.realm.registry.ClientRegistry;
import dev.jeton.gateway.realm.registry.ClientUsage;
import dev.jeton.http.Json;
import dev.jeton.launcher.config.ConfigOptions;
import dev.jeton.launcher.host.KafkaOptions;
import dev.jeton.launcher.operator.Region;
import dev.jeton.launcher.operator.RegionOptions;
import dev.jeton.launcher.operator.Table;
import dev.jeton.processor.clock.SteadyClock;
import java.net.URI;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code jeton token preview}. It goes by a configuration file, so a change can be tried before it is in force. */
@Command(name = "preview", description = "Show the claims and the size of a token, without issuing it.")
final class PreviewCommand implements Callable<Integer> {
    @Mixin
    private ConfigOptions options = new ConfigOptions();

    @Mixin
    private KafkaOptions kafka = new KafkaOptions();

    @Option(names = "--realm", required = true, paramLabel = "NAME")
    private String realmName = "";

    @Option(
            names = {"--client", "--client-id"},
            required = true,
            paramLabel = "ID")
    private String clientId = "";

    @Option(names = "--user", paramLabel = "NAME", description = "Default: none, for the client's own token.")
    private @Nullable String user;

    @Option(
            names = "--scope",
            split = "[, ]+",
            splitSynopsisLabel = ",",
            paramLabel = "SCOPE",
            description = "Default: the client's defaultScopes.")
    private List<String> scopes = new ArrayList<>();

    @Option(names = "--resource", paramLabel = "URI", description = "Give it once for each.")
    private List<String> resources = new ArrayList<>();

    @Option(names = "--grant-type", paramLabel = "TYPE", description = "Default: the first of the client's that fits.")
    private @Nullable String grantType;

    @Option(names = "--claims", paramLabel = "JSON", description = "The user's claims, in place of looking them up.")
    private @Nullable String claims;

    @Option(names = "--workload", paramLabel = "JSON", description = "The claims of the client's workload token.")
    private String workload = "{}";

    @Option(names = "--json", description = "Print one line of JSON.")
    private boolean json;

    /** 1 if the token would be refused. */
    @Override
    public Integer call() {
        PreviewRequest asked = new PreviewRequest(
                clientId,
                Optional.ofNullable(user),
                Optional.ofNullable(claims).map(text -> parse("--claims", text)),
                scopes,
                resources,
                Optional.ofNullable(grantType),
                parse("--workload", workload));
        Map<String, Realm> realms = Configuration.read(options.file(), URI.create("http://127.0.0.1:8080"))
                .settings()
                .realms();
        Realm realm = Optional.ofNullable(realms.get(realmName))
                .orElseThrow(() -> new Problem("There is no realm named " + Table.plain(realmName) + "; the realms are "
                        + String.join(", ", realms.keySet()) + "."));
        Map<String, Object> preview = new LinkedHashMap<>();
        RegionOptions region = RegionOptions.of(options.dataDir(), kafka);
        if (realm.fileClients().containsKey(clientId) || !region.namesRegion()) {
            preview.putAll(preview(asked, realm));
        } else {
            region.with(reached -> {
                try (Fetcher fetcher = Fetcher.throughProxyOf(System.getenv())) {
                    ClientRegistry registry = reached.clients();
                    preview.putAll(preview(
                            asked,
                            realm.with(new ClientDirectory(
                                    registry, new ClientUsage(registry), fetcher.guarded(), SteadyClock.SYSTEM))));
                }
            });
        }
        print(preview);
        return preview.containsKey("refused") ? 1 : 0;
    }

    private static Map<String, Object> preview(PreviewRequest asked, Realm realm) {
        try (Directories directories = new Directories()) {
            return TokenPreview.withSampleKeys(realm, directories)
                    .of(asked, realm, SteadyClock.SYSTEM.millis(), Region.deadline())
                    .join();
        }
    }

    private void print(Map<String, Object> preview) {
        if (json) {
            System.out.println(Json.ascii(preview));
            return;
        }
        printClaims(
                "Access token: " + preview.get("storage") + ", " + preview.get("bytes") + " bytes",
                preview.get("accessToken"));
        printClaims("ID token", preview.get("idToken"));
        printClaims("Left out", preview.get("leftOut"));
        Optional.ofNullable(preview.get("warning")).ifPresent(System.out::println);
        Optional.ofNullable(preview.get("refused")).ifPresent(why -> System.out.println("It would be refused. " + why));
    }

    private static void printClaims(String heading, @Nullable Object claims) {
        if (claims instanceof Map<?, ?> members && !members.isEmpty()) {
            System.out.println(heading);
            members.forEach((name, value) -> System.out.println("  " + Table.plain(name + ": ") + Json.ascii(value)));
        }
    }

    private static Map<String, Object> parse(String flag, String text) {
        return Json.parseObject(text)
                .orElseThrow(() -> new Problem(flag + " must be one JSON object, such as {\"groups\": [\"staff\"]}."));
    }
}
