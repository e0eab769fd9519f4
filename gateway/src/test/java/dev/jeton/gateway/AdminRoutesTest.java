package dev.jeton.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jeton.gateway.admin.ApplicationEndpoints;
import dev.jeton.gateway.admin.GrantEndpoints;
import dev.jeton.gateway.admin.Inspector;
import dev.jeton.gateway.admin.Overview;
import dev.jeton.gateway.admin.RefusalLookup;
import dev.jeton.gateway.admin.clients.ClientEndpoints;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;

class AdminRoutesTest {
    private static final String BASE = "  /admin/v1/realms/{realm}";

    @Test
    void openApiDocumentListsExactlyTheRoutes() throws IOException {
        List<String> documented = new ArrayList<>();
        String path = "";
        for (String line : Files.readAllLines(Path.of("../docs/admin-api.yaml"))) {
            if (line.startsWith(BASE)) {
                path = line.substring(BASE.length(), line.length() - 1).replaceAll("\\{\\w+}", "{id}");
            } else if (line.matches("    (get|post|put|patch|delete):")) {
                documented.add(line.strip().replace(":", " ").toUpperCase(Locale.ROOT) + path);
            }
        }

        assertThat(AdminRoutes.table(
                                new GrantEndpoints(null),
                                new ClientEndpoints(null, null, null, null),
                                new Inspector(null),
                                null,
                                new RefusalLookup(null),
                                new Overview(null, null),
                                null,
                                null,
                                new ApplicationEndpoints(null),
                                null)
                        .keySet())
                .containsExactlyInAnyOrderElementsOf(documented);
    }
}
