package org.beamwright.formats.text;

import com.fasterxml.jackson.annotation.JsonAutoDetect;
import com.fasterxml.jackson.annotation.PropertyAccessor;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.nio.file.Path;
import org.beamwright.core.InputException;

/** JSON that Beamwright writes and reads back. A record is written as its components. */
public final class Json {
    private static final int MAX_BYTES = 64 << 20;
    private static final ObjectMapper MAPPER = new ObjectMapper()
            .setVisibility(PropertyAccessor.IS_GETTER, JsonAutoDetect.Visibility.NONE)
            .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
            .enable(
                    DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES,
                    DeserializationFeature.FAIL_ON_NULL_FOR_PRIMITIVES,
                    DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

    private Json() {}

    /** Returns indented text that ends in a line break. */
    public static String text(Object value) {
        try {
            return MAPPER.writerWithDefaultPrettyPrinter().writeValueAsString(value) + "\n";
        } catch (JsonProcessingException e) {
            throw new IllegalStateException(e);
        }
    }

    public static JsonNode tree(Object value) {
        return MAPPER.valueToTree(value);
    }

    /** Reads an object whose "version" is at most the latest. */
    public static JsonNode read(Path file, int latestVersion) {
        JsonNode root;
        try {
            root = MAPPER.readTree(TextFile.read(file, MAX_BYTES));
        } catch (JsonProcessingException e) {
            throw damaged(file, e);
        }
        if (!root.path("version").isInt()) {
            throw new InputException(file + " has no version, so Beamwright did not write it; check the path");
        }
        if (root.path("version").intValue() > latestVersion) {
            throw new InputException(file + " is of version " + root.path("version")
                    + " and this Beamwright reads up to " + latestVersion + "; use a newer Beamwright");
        }
        return root;
    }

    /** Turns a part of the file into a record. */
    public static <T> T convert(JsonNode node, Class<T> type, Path file) {
        if (node.isMissingNode() || node.isNull()) {
            throw new InputException(file + " is damaged: a part is missing; write it again");
        }
        try {
            return MAPPER.treeToValue(node, type);
        } catch (JsonProcessingException e) {
            throw damaged(file, e);
        }
    }

    private static InputException damaged(Path file, JsonProcessingException e) {
        return new InputException(
                file + " is damaged: " + Words.quote(String.valueOf(e.getOriginalMessage())) + "; write it again", e);
    }
}
