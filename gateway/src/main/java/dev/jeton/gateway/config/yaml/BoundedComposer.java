package dev.jeton.gateway.config.yaml;

import java.util.Optional;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.composer.Composer;
import org.snakeyaml.engine.v2.exceptions.ComposerException;
import org.snakeyaml.engine.v2.nodes.MappingNode;
import org.snakeyaml.engine.v2.nodes.Node;
import org.snakeyaml.engine.v2.parser.ParserImpl;
import org.snakeyaml.engine.v2.scanner.StreamReader;
import org.snakeyaml.engine.v2.schema.CoreSchema;

/** SnakeYAML's composer, kept to time that is linear in the text. By itself it merges {@code &a {<<: *a}} for ever. */
final class BoundedComposer extends Composer {
    private static final int MAX_OPEN_MERGES = 100;

    private int openMerges;
    private long mergeableKeys;

    private BoundedComposer(LoadSettings settings, String text) {
        super(settings, new ParserImpl(settings, new StreamReader(settings, text)));
        mergeableKeys = 100_000 + 4L * text.length();
    }

    static Optional<Node> compose(String text) {
        LoadSettings settings = LoadSettings.builder()
                .setSchema(new CoreSchema())
                .setCodePointLimit(Integer.MAX_VALUE)
                // Its 50 would refuse the 51st client that shares defaults. What aliases stand for is bounded instead.
                .setMaxAliasesForCollections(Integer.MAX_VALUE)
                // The reader copies an unfinished value at each refill, so the number of refills must be bounded.
                .setBufferSize(Math.max(1024, text.length() / 16))
                .build();
        return new BoundedComposer(settings, text).getSingleNode();
    }

    /**
     * Called for each mapping that is merged. One whose own merges are still open encloses the mapping that wants it.
     */
    @Override
    protected MappingNode asMappingNode(Node node) {
        MappingNode merged = super.asMappingNode(node);
        if (merged.hasMergeTag() && ++openMerges > MAX_OPEN_MERGES) {
            throw new ComposerException("<< merges a mapping into itself", merged.getStartMark());
        }
        mergeableKeys -= 1 + merged.getValue().size();
        if (mergeableKeys < 0) {
            throw new ComposerException("<< merges too many keys", merged.getStartMark());
        }
        return merged;
    }
}
