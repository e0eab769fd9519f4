package dev.jeton.system.monitoring;

import dev.jeton.system.harness.Product;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The files for Prometheus and Grafana under {@code deploy}. */
public final class Shipped {
    static final Path ALERTS = Product.CHECKOUT.resolve("deploy/alerts.yaml");
    static final Path ALERT_TESTS = Product.CHECKOUT.resolve("deploy/alerts.test.yaml");
    static final Path DASHBOARD = Product.CHECKOUT.resolve("deploy/grafana-dashboard.json");

    private Shipped() {}

    /** Jeton's metrics that an alert or the dashboard names. */
    public static List<String> metricNames() {
        return Stream.of(ALERTS, DASHBOARD)
                .flatMap(file -> matches(file, "(jeton_\\w+)").stream())
                .toList();
    }

    /** The first group of each match. */
    static List<String> matches(Path file, String regex) {
        return Pattern.compile(regex)
                .matcher(read(file))
                .results()
                .map(match -> match.group(1))
                .toList();
    }

    static String read(Path file) {
        try {
            return Files.readString(file);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
