package dev.jeton.gateway.config.text;

import java.util.Map;
import java.util.regex.Pattern;

/**
 * The variables that Kubernetes sets for every Service in a namespace, and Docker for every link. A Service named
 * {@code jeton} gives {@code JETON_PORT=tcp://10.0.0.1:8080}, which is not the port that anybody chose to listen on.
 */
public final class ServiceLinks {
    private static final Pattern ADDRESS = Pattern.compile("(?i)(tcp|udp|sctp)://[^/\\s]{1,255}:\\d{1,5}");

    private ServiceLinks() {}

    /** Whether a variable has the name and the form of a link. */
    public static boolean isLink(String name, String value) {
        return name.endsWith("_PORT") && ADDRESS.matcher(value).matches();
    }

    /** Whether the variables that always come with a link are there too, so that no person can have set it. */
    public static boolean hasSiblings(String name, Map<String, String> environment) {
        String serviceHost = name.replaceFirst("PORT$", "SERVICE_HOST");
        return environment.keySet().stream()
                .anyMatch(other -> other.startsWith(name + "_") || other.equals(serviceHost));
    }
}
