package dev.jeton.system.interop;

import dev.jeton.system.identity.Company;
import dev.jeton.system.support.Realms;
import dev.jeton.system.support.Shared;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Isolated;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Other people's software against Jeton. It needs Node.js and Chromium, so only {@code -Pinterop} runs it. */
@Tag("interop")
@Isolated
class InteropTest {
    @Test
    void brandedPagesAndThePreviewWorkInChromium() {
        new Scripts(Company.server(), Map.of()).assertNodeSuitePasses("branding.test.js");
    }

    @ParameterizedTest
    @ValueSource(strings = {"sign-in.test.js", "console.test.js", "console-clients.test.js"})
    void nodeSuitePasses(String suite) {
        new Scripts(Shared.server(), Map.of("UPSTREAM", Realms.UPSTREAM)).assertNodeSuitePasses(suite);
    }
}
