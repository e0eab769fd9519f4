package dev.jeton.system.guides;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jeton.system.harness.Node;
import dev.jeton.system.harness.Product;
import dev.jeton.system.interop.Scripts;
import dev.jeton.system.support.Browser;
import dev.jeton.system.support.Shared;
import dev.jeton.system.support.TunnelProxy;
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
    void protectAnMcpServer() throws Exception {
        String clientId = "https://assistant.example/client.json";
        String document = """
         {"client_id": "%s", "client_name": "Assistant", "redirect_uris": ["http://127.0.0.1/callback"],
          "grant_types": ["authorization_code", "refresh_token"], "token_endpoint_auth_method": "none"}
         """.formatted(clientId);
        try (TunnelProxy web = new TunnelProxy("assistant.example", document, Shared.folder("guide-mcp-web"));
                Guide guide = new Guide(
                        "protect-an-mcp-server",
                        Map.of(
                                "HTTPS_PROXY",
                                "http://127.0.0.1:" + web.port(),
                                "JETON_JAVA_OPTS",
                                Product.SHORT_LIVED.get("JETON_JAVA_OPTS") + " " + web.trustOptions()))) {
            guide.runThrough("authorization_servers");
            Map<String, String> variables = Map.of(
                    "MCP_URL",
                    "http://127.0.0.1:" + guide.port("8000") + "/mcp",
                    "MCP_PORT",
                    "" + guide.port("3000"),
                    "CONSOLE",
                    "http://127.0.0.1:" + guide.port("8080") + "/console",
                    "DOCUMENT",
                    clientId,
                    "USER_PASSWORD",
                    guide.read("alice.password"),
                    "ADMIN_PASSWORD",
                    guide.read("admin.password"));
            Scripts scripts = new Scripts(new Node(Path.of("."), guide.port("8080"), Map.of(), List.of()), variables);

            // The stand-in for the web has no public address, so its host must be named.
            guide.configure("[\"*\"]", "[assistant.example]");
            scripts.assertNodeSuitePasses("mcp.test.js");
            guide.configure("client-side", "server-side");
            scripts.assertNodeSuitePasses("mcp.test.js");

            guide.runRest();
        }
    }

    @Test
    void moveFromAm() throws IOException {
        try (Guide guide = new Guide("move-from-am")) {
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
