package dev.jeton.launcher.config;

import dev.jeton.gateway.browser.page.Resources;
import dev.jeton.gateway.config.text.TextFile;
import dev.jeton.gateway.crypto.Randomness;
import dev.jeton.gateway.realm.Client;
import dev.jeton.launcher.host.DataFolder;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The configuration that a first run writes, with secrets of its own. */
public final class StarterConfig {
    public static final String CLIENT = "demo-app";

    /** The demo client's credentials as a curl configuration, so that no command or log needs to show them. */
    private static final String CURL_FILE = "demo.curl";

    private static final Pattern CURL_USER = Pattern.compile("user = \"" + CLIENT + ":(\\w+)\"");

    private StarterConfig() {}

    public static void writeTo(DataFolder folder) {
        String secret = Randomness.secret();
        folder.write(CURL_FILE, "user = \"" + CLIENT + ":" + secret + "\"\n");
        folder.write(
                DataFolder.CONFIG,
                Resources.text(StarterConfig.class, "starter.yaml")
                        .replace("@SECRET@", secret)
                        .replace("@API_SECRET@", Randomness.secret())
                        .replace("@ADMIN_PASSWORD@", Randomness.secret().substring(0, 24))
                        .replace("@PASSWORD@", Randomness.secret().substring(0, 24)));
    }

    /** The file that lets curl act as this client, for as long as the configuration has the secret that is in it. */
    public static Optional<Path> curlFileFor(Client client, DataFolder folder) {
        Matcher user = CURL_USER.matcher(folder.has(CURL_FILE) ? TextFile.read(folder.path(CURL_FILE)) : "");
        return client.id().equals(CLIENT)
                        && user.find()
                        && client.secrets().stream().anyMatch(secret -> secret.matches(user.group(1)))
                ? Optional.of(folder.path(CURL_FILE))
                : Optional.empty();
    }
}
