package org.beamwright.formats.image;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.beamwright.core.InputException;
import org.beamwright.formats.text.TextFile;
import org.beamwright.formats.text.Words;

/** The names of a label map's values, from a text file beside it. */
final class LabelList {
    private static final int MAX_BYTES = 1 << 20;
    private static final List<String> ENDINGS = List.of(".json", ".ctbl", ".txt", ".csv", ".tsv");

    /** The names that such a list goes by when it is not named as its image. */
    private static final Pattern USUAL_STEM = Pattern.compile(
            "(label|name|colou?r|dataset|ss|lut|structure).*|.*(colou?rtable|colou?rmap|labels|names|lut|list)");

    private static final Pattern PLASTIMATCH = Pattern.compile("(\\d{1,6})\\|[^|]*\\|(.+)");
    private static final Pattern ITK_SNAP = Pattern.compile("(\\d{1,9})(?:\\s+[\\d.]+){6}\\s+\"(.+)\"");
    private static final Pattern COLOUR_TABLE = Pattern.compile("(\\d{1,9})\\s+(\\S.*?)(?:\\s+\\d{1,3}){4}");
    private static final Pattern PAIR =
            Pattern.compile("\"?(\\d{1,9})(?:[.,]0+)?\"?(?:\\s*[,;:=\\t]\\s*|\\s+)(?:\"([^\"]+)\"|([^,;\\t\"]+)).*");
    private static final Pattern REVERSED_PAIR =
            Pattern.compile("\"?([^,;:=\\t\"]+)\"?\\s*[,;:=\\t]\\s*\"?(\\d{1,9})\"?[,;\\s]*");
    private static final Pattern LEADING_NUMBER =
            Pattern.compile("^\\p{Nd}{1,9}(\\.\\d{1,20})?([eE]\\+?\\d{1,2})?(?=[,;\\s])");
    private static final int LONGEST_LINE = 500;

    private LabelList() {}

    /** Returns the labels of the list that is named as the image. */
    static List<Label> ownOf(ImageFile image) {
        String stem = Words.key(image.stem());
        return beside(image).stream()
                .filter(list -> stem(list).equals(stem)
                        || (stem(list).startsWith(stem)
                                && stem(list)
                                        .substring(stem.length())
                                        .matches("colou?r(table|map)|labels|names|lut|list")))
                .map(LabelList::read)
                .filter(labels -> !labels.isEmpty())
                .findFirst()
                .orElse(List.of());
    }

    /** Returns the labels of the one list in the image's folder that has a usual name and is of the wanted kind. */
    static List<Label> sharedWith(ImageFile image, boolean ofBits) {
        List<Path> lists = beside(image).stream()
                .filter(list -> USUAL_STEM.matcher(stem(list)).matches())
                .toList();
        List<List<Label>> fitting = lists.stream()
                .map(LabelList::read)
                .filter(labels -> !labels.isEmpty() && labels.get(0).isBit() == ofBits)
                .distinct()
                .toList();
        if (fitting.size() > 1) {
            throw image.refusal(
                    "several lists beside it could name its labels; give the right one the image's name, such as "
                            + Words.quote(image.stem() + ".txt"));
        }
        return fitting.isEmpty() ? List.of() : fitting.get(0);
    }

    private static List<Path> beside(ImageFile image) {
        return ImageFolder.list(
                        Objects.requireNonNull(image.path().toAbsolutePath().getParent()))
                .stream()
                .filter(file -> Files.isRegularFile(file)
                        && ENDINGS.stream().anyMatch(file.toString().toLowerCase(Locale.ROOT)::endsWith))
                .toList();
    }

    private static String stem(Path list) {
        return Words.key(list.getFileName().toString().replaceFirst("(?i)(\\.nii|\\.nii\\.gz|\\.nrrd)?\\.[a-z]+$", ""));
    }

    private static List<Label> read(Path file) {
        String text = TextFile.read(file, MAX_BYTES).strip();
        List<Label> labels = file.toString().toLowerCase(Locale.ROOT).endsWith(".json")
                ? fromJson(file, text)
                : text.lines()
                        .map(String::strip)
                        .filter(line -> line.length() < LONGEST_LINE && !line.startsWith("#"))
                        .flatMap(line -> fromLine(withPlainNumber(line)).stream())
                        // A number for a name is a table with other columns.
                        .filter(label -> label.isBit() || !label.name().matches("[\\d.\\s]*"))
                        .toList();
        Set<Long> values = new HashSet<>();
        for (Label label : labels) {
            if (!values.add(label.value())) {
                throw new InputException(file + " names label " + label.value() + " twice; keep one name");
            }
        }
        return labels;
    }

    /** Spreadsheets may write a value with an exponent, or in the digits of another script. */
    private static String withPlainNumber(String line) {
        return LEADING_NUMBER
                .matcher(line)
                .replaceFirst(number ->
                        new BigDecimal(number.group()).stripTrailingZeros().toPlainString());
    }

    private static Optional<Label> fromLine(String line) {
        Matcher bits = PLASTIMATCH.matcher(line);
        if (bits.matches()) {
            return Optional.of(new Label(bits.group(2).strip(), 0, Long.parseLong(bits.group(1)), true));
        }
        for (Pattern pattern : List.of(ITK_SNAP, COLOUR_TABLE, PAIR)) {
            Matcher row = pattern.matcher(line);
            if (row.matches()) {
                return Optional.of(Label.of(
                        (row.group(2) != null ? row.group(2) : row.group(3)).strip(), Long.parseLong(row.group(1))));
            }
        }
        Matcher row = REVERSED_PAIR.matcher(line);
        return row.matches()
                ? Optional.of(Label.of(row.group(1).strip(), Long.parseLong(row.group(2))))
                : Optional.empty();
    }

    /** Takes names by value or values by name, at the top or under "labels" as nnU-Net has them. */
    private static List<Label> fromJson(Path file, String text) {
        JsonNode root;
        try {
            root = new ObjectMapper()
                    .enable(JsonParser.Feature.STRICT_DUPLICATE_DETECTION)
                    .readTree(text);
        } catch (JsonProcessingException e) {
            throw new InputException(
                    file + " is not JSON (" + Words.quote(String.valueOf(e.getOriginalMessage()))
                            + "); mend or remove it",
                    e);
        }
        List<Label> labels = new ArrayList<>();
        for (Map.Entry<String, JsonNode> pair : (root.has("labels") ? root.path("labels") : root).properties()) {
            String value = pair.getValue().asText().strip();
            if (pair.getKey().strip().matches("\\d{1,9}") && pair.getValue().isTextual()) {
                labels.add(Label.of(value, Long.parseLong(pair.getKey().strip())));
            } else if (value.matches("\\d{1,9}")) {
                labels.add(Label.of(pair.getKey().strip(), Long.parseLong(value)));
            } else {
                // Converters leave descriptions of the scan in such files.
                return List.of();
            }
        }
        return labels;
    }
}
