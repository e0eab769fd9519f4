package dev.jeton.system.cluster;

import dev.jeton.system.harness.Product;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;

/** The table of ACLs in docs/operations.md, read from there so that the two cannot differ. */
final class DocumentedAcls {
    private static final Pattern NAME = Pattern.compile("`([^`]+)`");
    private static final Map<String, List<String>> USERS = Map.of(
            "Every node",
            List.of("gateway", "processor"),
            "Every node, with regions",
            List.of(),
            "Gateways",
            List.of("gateway"),
            "Gateways, for the console",
            List.of("gateway"),
            "Gateways, with [receivers](signals.md)",
            List.of("gateway"),
            "Processors",
            List.of("processor"),
            "Processors, with `--json-events`",
            List.of("processor"),
            "Analysts",
            List.of("analyst"));

    private DocumentedAcls() {}

    /** Those for the users {@code gateway}, {@code processor} and {@code analyst} of a region that has no others. */
    static List<AclBinding> read() throws IOException {
        return Files.readAllLines(Product.CHECKOUT.resolve("docs/operations.md")).stream()
                .dropWhile(line -> !line.equals("| Principal | Resource | Operations |"))
                .takeWhile(line -> line.startsWith("|"))
                .skip(2)
                .map(line -> line.split("\\s*\\|\\s*"))
                .flatMap(cells -> Objects.requireNonNull(USERS.get(cells[1]), "no such principal: " + cells[1]).stream()
                        .flatMap(user -> row(user, cells[2].split("; "), cells[3].split("; ")).stream()))
                .toList();
    }

    /** The parts of the two cells pair up in order. A cell with one part goes with every part of the other. */
    private static List<AclBinding> row(String user, String[] resources, String[] operations) {
        List<AclBinding> acls = new ArrayList<>();
        for (int i = 0; i < Math.max(resources.length, operations.length); i++) {
            String[] granted = operations[Math.min(i, operations.length - 1)]
                    .replace(" at the first start", "")
                    .split(" on ");
            String target = granted.length > 1 ? granted[1] : resources[Math.min(i, resources.length - 1)];
            for (ResourcePattern resource : resources(target)) {
                Stream.of(granted[0].split(", "))
                        .map(name -> AclOperation.fromString(name.replaceAll("(?<=[a-z])(?=[A-Z])", "_")))
                        .map(operation ->
                                new AccessControlEntry("User:" + user, "*", operation, AclPermissionType.ALLOW))
                        .forEach(entry -> acls.add(new AclBinding(resource, entry)));
            }
        }
        return acls;
    }

    private static List<ResourcePattern> resources(String text) {
        ResourceType type = switch (text.split(" ")[0]) {
            case "Group", "group" -> ResourceType.GROUP;
            case "Transactional", "transactional" -> ResourceType.TRANSACTIONAL_ID;
            default -> ResourceType.TOPIC;
        };
        PatternType match = text.contains("prefixed") ? PatternType.PREFIXED : PatternType.LITERAL;
        return NAME.matcher(text)
                .results()
                .map(name -> new ResourcePattern(type, name.group(1), match))
                .toList();
    }
}
