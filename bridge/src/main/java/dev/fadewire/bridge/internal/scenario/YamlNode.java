package dev.fadewire.bridge.internal.scenario;

import dev.fadewire.bridge.internal.io.Failures;
import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.emulator.internal.options.text.TextFile;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;

/**
 * A node of a YAML or JSON document, with its location for errors. Keys ignore letter case.
 *
 * @param source the file's name, for errors
 */
public record YamlNode(String source, Node yaml) {
    private static final int MOST_BYTES = 2 << 20;
    private static final int MOST_DEPTH = 12;
    private static final int MOST_ALIASES = 1000;

    /** A key with its value. */
    public record Entry(String key, String keyAsWritten, String place, YamlNode value) {}

    public static YamlNode read(Path file) {
        return parse(file.toString(), String.join("\n", TextFile.lines(file, MOST_BYTES)));
    }

    public static YamlNode parse(String source, String text) {
        LoaderOptions limits = new LoaderOptions();
        limits.setNestingDepthLimit(MOST_DEPTH);
        limits.setMaxAliasesForCollections(MOST_ALIASES);
        try {
            Node root = new Yaml(limits).compose(new StringReader(text));
            if (root == null) {
                throw new InputException(source + " is empty. Write options in it, as in 'delay: 20ms'.");
            }
            return new YamlNode(source, root);
        } catch (MarkedYAMLException e) {
            String line =
                    e.getProblemMark() == null ? "" : ":" + (e.getProblemMark().getLine() + 1);
            throw new InputException(
                    source + line + ": " + e.getProblem() + ". Check the indentation and the quotes there.");
        } catch (YAMLException e) {
            throw new InputException(source + ": " + Failures.reason(e) + ". It must be plain text, nested at most "
                    + MOST_DEPTH + " deep and with at most " + MOST_ALIASES + " aliases.");
        }
    }

    public String place() {
        return source + ":" + (yaml.getStartMark().getLine() + 1);
    }

    boolean isBlock() {
        return yaml instanceof MappingNode;
    }

    boolean isText() {
        return yaml instanceof ScalarNode && !yaml.getTag().equals(Tag.NULL);
    }

    public String text() {
        if (yaml instanceof ScalarNode scalar) {
            return scalar.getValue().strip();
        }
        throw new InputException(
                place() + ": expected one value, but found a list or a block. Write it as on the command line.");
    }

    /** Reads the value, and names the place if that fails. */
    public <T> T as(Function<String, T> parser) {
        String text = text();
        try {
            return parser.apply(text);
        } catch (InputException e) {
            throw e.at(place());
        }
    }

    /** The items of a list, or else this one. */
    public List<YamlNode> items() {
        return yaml instanceof SequenceNode list
                ? list.getValue().stream()
                        .map(item -> new YamlNode(source, item))
                        .toList()
                : List.of(this);
    }

    public Optional<YamlNode> find(String key) {
        return entries().stream()
                .filter(entry -> entry.key().equals(key))
                .findFirst()
                .map(Entry::value);
    }

    public YamlNode require(String key, String example) {
        return find(key)
                .orElseThrow(() ->
                        new InputException(place() + ": '" + key + "' is missing. Add it, as in '" + example + "'."));
    }

    /** A value that may be a list or a block, as the command line writes it: {@code 1,2}, {@code 1,2; 3,4} or {@code a=1,b=2}. */
    String flattened() {
        if (yaml instanceof MappingNode) {
            return entries().stream()
                    .map(entry -> entry.key() + "=" + entry.value().text())
                    .collect(Collectors.joining(","));
        }
        List<String> texts = items().stream().map(YamlNode::text).toList();
        return String.join(texts.stream().anyMatch(text -> text.contains(",")) ? "; " : ",", texts);
    }

    /** The entries of a block, with those that {@code <<} merges into it. */
    public List<Entry> entries() {
        return entries(new int[] {MOST_ALIASES}, MOST_DEPTH);
    }

    private List<Entry> entries(int[] mergesLeft, int depthLeft) {
        if (yaml.getTag().equals(Tag.NULL)) {
            return List.of();
        }
        if (!(yaml instanceof MappingNode block)) {
            throw new InputException(place() + ": 'key: value' lines belong here. Mind the space after each colon.");
        }
        if (mergesLeft[0]-- < 0 || depthLeft < 0) {
            throw new InputException(place() + ": merges go past the limit of " + MOST_DEPTH + " deep, or "
                    + MOST_ALIASES + " in all. Use fewer.");
        }
        Map<String, Entry> own = new LinkedHashMap<>();
        List<Entry> merged = new ArrayList<>();
        for (NodeTuple tuple : block.getValue()) {
            YamlNode key = new YamlNode(source, tuple.getKeyNode());
            Entry entry = new Entry(
                    key.text().toLowerCase(Locale.ROOT),
                    key.text(),
                    key.place(),
                    new YamlNode(source, tuple.getValueNode()));
            if (entry.key().equals("<<")) {
                entry.value().items().forEach(other -> merged.addAll(other.entries(mergesLeft, depthLeft - 1)));
            } else if (own.put(entry.key(), entry) != null) {
                throw new InputException(key.place() + ": '" + key.text() + "' is there twice. Keep one.");
            }
        }
        merged.forEach(entry -> own.putIfAbsent(entry.key(), entry));
        return List.copyOf(own.values());
    }
}
