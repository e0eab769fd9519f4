package dev.jeton.system.guides;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jeton.system.harness.Node;
import dev.jeton.system.support.Browser;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Isolated;

/** Each guide's configuration and commands do what its page shows. They need bash, curl, jq and openssl. */
@Tag("interop")
@Isolated
class GuidesTest {
    @Test
    void addSignIn() throws IOException {
        try (Guide guide = new Guide("add-sign-in")) {
            String app = "http://127.0.0.1:" + guide.port("3000");
            // The guide starts the server. This node only tells the browser its address.
            Browser browser = new Browser(new Node(Path.of("."), guide.port("8080"), Map.of(), List.of()));

            String signIn = guide.runThrough("/authorize?");
            browser.open(signIn).submit("username", "alice", "password", guide.read("alice.password"));
            assertThat(browser.title()).isEqualTo("Allow My App?");
            assertThat(browser.allow().destination().toString()).startsWith(app + "/callback?code=");
            guide.runNext(commands -> commands.replace("THE_CODE", browser.answered("code")));

            String signOut = guide.runThrough("/endSession?");
            assertThat(browser.open(signOut).destination()).hasToString(app + "/bye");
            assertThat(browser.open(signIn).title()).isEqualTo("Sign in");
            guide.runRest();
        }
    }

    @Test
    void protectAnApi() throws IOException {
        try (Guide guide = new Guide("protect-an-api")) {
            guide.runRest();
        }
    }

    @Test
    void goToProduction() throws IOException {
        try (Guide guide = new Guide("go-to-production")) {
            guide.runRest();
        }
    }
}
