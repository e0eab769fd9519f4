package dev.jeton.system.reach;

import dev.jeton.system.interop.Scripts;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Isolated;

/** A receiver that is written with npm's {@code jose}, and the pages in Chromium. */
@Tag("interop")
@Isolated
class ThirdPartyReceiversTest {
    @Test
    void nodeSuitePasses() {
        new Scripts(Reach.server(), Map.of()).assertNodeSuitePasses("reach.test.js");
    }
}
