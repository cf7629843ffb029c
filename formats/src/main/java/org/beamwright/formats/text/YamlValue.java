package org.beamwright.formats.text;

import java.io.StringReader;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.beamwright.core.InputException;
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

/** A value in a YAML (or JSON) file that knows its key and line, so that every refusal can point at it. */
public final class YamlValue {
    public static final int MAX_BYTES = 1 << 20;
    private static final int MAX_NESTING = 12;

    private final String source;
    private final String label;
    private final Node node;

    private YamlValue(String source, String label, Node node) {
        this.source = source;
        this.label = label;
        this.node = node;
    }

    public static YamlValue read(Path file) {
        return parse(TextFile.read(file, MAX_BYTES), file.toString());
    }

    /** Parses decoded text into nodes only: no object is ever built from a tag. */
    public static YamlValue parse(String text, String source) {
        LoaderOptions options = new LoaderOptions();
        options.setNestingDepthLimit(MAX_NESTING);
        options.setCodePointLimit(MAX_BYTES);
        options.setMergeOnCompose(true);
        String straightQuotes = text.replace('\u201C', '"').replace('\u201D', '"');
        try {
            Node root = new Yaml(options).compose(new StringReader(straightQuotes));
            if (root == null) {
                throw new InputException(source + " is empty");
            }
            return new YamlValue(source, "the file", root);
        } catch (MarkedYAMLException e) {
            String cause = String.valueOf(e.getProblem());
            throw new InputException(
                    source + ", line " + (e.getProblemMark().getLine() + 1) + ": not valid YAML: "
                            + (cause.contains("TAB")
                                    ? "it has a tab; indent with spaces"
                                    : Words.printable(cause) + "; check the indentation, brackets and quotes"),
                    e);
        } catch (YAMLException e) {
            throw new InputException(source + " is not valid YAML: " + e.getMessage(), e);
        }
    }

    /** Returns this value as a mapping, refusing any other key than these, and any key that comes twice. */
    public Fields fields(String... keys) {
        if (!(node instanceof MappingNode mapping)) {
            throw error(label + " must hold \"key: value\" pairs, with keys among: " + String.join(", ", keys));
        }
        Map<String, YamlValue> values = new HashMap<>();
        for (NodeTuple pair : mapping.getValue()) {
            YamlValue typed = new YamlValue(source, "a key", pair.getKeyNode());
            if (typed.text().matches("\\d+( \\w+)?")) {
                throw typed.error("unknown key " + Words.quote(typed.text())
                        + "; inside { }, write decimals with a point, not a comma");
            }
            String key = typed.oneOf("key", List.of(keys));
            if (values.put(key, new YamlValue(source, Words.quote(key), pair.getValueNode())) != null) {
                throw typed.error(Words.quote(key) + " is given twice; remove one");
            }
        }
        return new Fields(this, values);
    }

    /** Returns the items of a list. A lone value is a list of one, and nothing is a list of none. */
    public List<YamlValue> items() {
        if (node instanceof SequenceNode sequence) {
            return sequence.getValue().stream()
                    .map(item -> new YamlValue(source, "an item of " + label, item))
                    .toList();
        }
        return node.getTag().equals(Tag.NULL) ? List.of() : List.of(this);
    }

    public String text() {
        if (node instanceof ScalarNode scalar && !scalar.getValue().isBlank()) {
            return scalar.getValue().strip();
        }
        throw error(label + " needs one value");
    }

    /** Returns the choice that this value spells, whatever its case and punctuation. */
    public String oneOf(String what, List<String> choices) {
        String typed = text();
        return choices.stream()
                .filter(choice -> Words.key(choice).equals(Words.key(typed)))
                .findFirst()
                .orElseThrow(() ->
                        error("unknown " + what + " " + Words.quote(typed) + "; " + Words.suggest(typed, choices)));
    }

    /** Returns the number that is a part of this value's text, with a decimal point or an unambiguous comma. */
    public double numberIn(String part) {
        if (part.matches("[-+]?[1-9]\\d{0,2},\\d{3}")) {
            throw error(Words.quote(part) + " is ambiguous; write it with a decimal point and no thousands separator");
        }
        double value = Decimals.parse(part.replace(',', '.'));
        if (Double.isNaN(value)) {
            throw error(label + " needs a number, not " + Words.quote(text()));
        }
        return value;
    }

    public double number(double least, double most) {
        double value = numberIn(text());
        if (value < least || value > most) {
            throw error(label + " must be from " + Decimals.plain(least) + " to " + Decimals.plain(most) + ", not "
                    + text());
        }
        return value;
    }

    public int integer(int least, int most) {
        double value = number(least, most);
        if (value != (int) value) {
            throw error(label + " must be a whole number, not " + text());
        }
        return (int) value;
    }

    public boolean isTrue() {
        return List.of("true", "yes", "on")
                .contains(oneOf("value", List.of("true", "false", "yes", "no", "on", "off")));
    }

    /** Returns a refusal that names the file and this value's line. */
    public InputException error(String causeAndMend) {
        return new InputException(source + ", line " + (node.getStartMark().getLine() + 1) + ": " + causeAndMend);
    }

    /** The values of a mapping whose keys have been checked. */
    public static final class Fields {
        private final YamlValue owner;
        private final Map<String, YamlValue> values;

        private Fields(YamlValue owner, Map<String, YamlValue> values) {
            this.owner = owner;
            this.values = values;
        }

        public Optional<YamlValue> optional(String key) {
            return Optional.ofNullable(values.get(key));
        }

        public YamlValue required(String key) {
            return optional(key)
                    .orElseThrow(() -> owner.error(owner.label + " has no " + Words.quote(key) + "; add it"));
        }

        public List<YamlValue> items(String key) {
            return optional(key).map(YamlValue::items).orElse(List.of());
        }

        public double number(String key, double least, double most, double otherwise) {
            return optional(key).map(value -> value.number(least, most)).orElse(otherwise);
        }

        public boolean isTrue(String key) {
            return optional(key).map(YamlValue::isTrue).orElse(false);
        }

        /** Refuses a file of a later format. One with no "version" is of the first. */
        public void checkVersion(int latest) {
            optional("version")
                    .filter(version -> version.integer(1, Integer.MAX_VALUE) > latest)
                    .ifPresent(version -> {
                        throw version.error("this Beamwright reads up to version " + latest + " of this format, not "
                                + version.text() + "; use a newer Beamwright");
                    });
        }
    }
}
