package org.beamwright.cli.cases;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.beamwright.core.InputException;
import org.beamwright.formats.text.Words;
import picocli.CommandLine.Option;

/** The option by which the user matches structures. */
final class MapOption {
    @Option(
            names = "--map",
            paramLabel = "ROI=STRUCTURE",
            description = "Use the case's ROI as the protocol's structure. May be repeated.")
    private List<String> pairs = new ArrayList<>();

    /** Returns the pairs of --map. They split at the last "=", since an ROI's name may hold one. */
    Map<String, String> roiToStructure() {
        Map<String, String> map = new LinkedHashMap<>();
        for (String pair : pairs) {
            int split = pair.lastIndexOf('=');
            String roi = pair.substring(0, Math.max(0, split)).strip();
            String structure = pair.substring(split + 1).strip();
            if (roi.isEmpty() || structure.isEmpty()) {
                throw new InputException(
                        "--map " + Words.quote(pair) + " must be ROI=STRUCTURE, such as --map PTV-1=PTV");
            }
            if (map.put(roi, structure) != null) {
                throw new InputException("--map names " + Words.quote(roi) + " twice; keep one");
            }
        }
        return map;
    }
}
