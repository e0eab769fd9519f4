package dev.jeton.system.support;

import dev.jeton.system.harness.Child;
import dev.jeton.system.harness.Product;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Debian's nginx, as one process that keeps its files in a folder. */
public final class Nginx {
    private Nginx() {}

    /** Starts it with these {@code server} blocks. */
    public static Child serving(String servers, Path folder) {
        String temporary = Stream.of("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
                .map(name -> name + "_temp_path " + name + ";")
                .collect(Collectors.joining());
        Path config = Product.write(
                folder.resolve("nginx.conf"),
                "daemon off; master_process off; pid nginx.pid; events {} http { access_log off; " + temporary + servers
                        + "}");
        return new Child(
                List.of("nginx", "-e", "stderr", "-p", folder.toString(), "-c", config.toString()), Map.of(), folder);
    }
}
