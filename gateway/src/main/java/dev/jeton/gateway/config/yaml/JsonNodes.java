package dev.jeton.gateway.config.yaml;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.snakeyaml.engine.v2.common.FlowStyle;
import org.snakeyaml.engine.v2.common.ScalarStyle;
import org.snakeyaml.engine.v2.nodes.MappingNode;
import org.snakeyaml.engine.v2.nodes.Node;
import org.snakeyaml.engine.v2.nodes.NodeTuple;
import org.snakeyaml.engine.v2.nodes.ScalarNode;
import org.snakeyaml.engine.v2.nodes.SequenceNode;
import org.snakeyaml.engine.v2.nodes.Tag;

/** Turns plain JSON values into YAML's nodes, so that one set of readers serves the configuration and the APIs. */
final class JsonNodes {
    private JsonNodes() {}

    static Node of(@Nullable Object json) {
        if (json instanceof Map<?, ?> object) {
            List<NodeTuple> members = new ArrayList<>(object.size());
            object.forEach((name, value) -> members.add(new NodeTuple(of(String.valueOf(name)), of(value))));
            return new MappingNode(Tag.MAP, members, FlowStyle.FLOW);
        }
        if (json instanceof List<?> array) {
            return new SequenceNode(Tag.SEQ, array.stream().map(JsonNodes::of).toList(), FlowStyle.FLOW);
        }
        return new ScalarNode(tagOf(json), String.valueOf(json), ScalarStyle.PLAIN);
    }

    private static Tag tagOf(@Nullable Object scalar) {
        if (scalar == null) {
            return Tag.NULL;
        }
        if (scalar instanceof Number) {
            return Tag.FLOAT;
        }
        return scalar instanceof Boolean ? Tag.BOOL : Tag.STR;
    }
}
