package org.beamwright.coordinator.http;

import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import org.beamwright.core.InputException;
import org.beamwright.core.Internal;
import org.beamwright.formats.text.Words;
import org.beamwright.formats.text.YamlValue;

/** Reads the file of named tokens. */
@Internal
public final class TokenFile {
    static final String RULE =
            "must be 16 to 1000 printable ASCII characters without spaces; make one with: openssl rand -hex 24";

    private static final int VERSION = 1;
    private static final int MAX_NAME_LENGTH = 100;

    private TokenFile() {}

    /** Returns the tokens by the name of their holder. */
    public static Map<String, String> read(Path file) {
        YamlValue.Fields top = YamlValue.read(file).fields("version", "tokens");
        top.checkVersion(VERSION);
        Map<String, String> tokens = new TreeMap<>();
        for (YamlValue item : top.items("tokens")) {
            YamlValue.Fields fields = item.fields("name", "token");
            String name = fields.required("name").text().strip();
            String token = fields.required("token").text().strip();
            if (name.isEmpty() || name.length() > MAX_NAME_LENGTH) {
                throw item.error("a name must have 1 to " + MAX_NAME_LENGTH + " characters");
            }
            if (!HttpSettings.isToken(token)) {
                throw item.error("the token of " + Words.quote(name) + " " + RULE);
            }
            if (tokens.containsValue(token) || tokens.put(name, token) != null) {
                throw item.error(Words.quote(name) + " repeats a name or a token; give each holder their own");
            }
        }
        if (tokens.isEmpty()) {
            throw new InputException(
                    file + " has no tokens; add one, such as \"tokens: [{name: physics, token: ...}]\"");
        }
        return tokens;
    }
}
