package org.beamwright.cli.cases;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.beamwright.core.InputException;
import org.beamwright.formats.cases.CaseOptions;
import org.beamwright.formats.text.Words;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say how to read a case and match it to a protocol. */
public final class CaseMixin {
    @Option(
            names = "--grid",
            paramLabel = "MM",
            description = "Voxel size of the planning grid (default: 3; an OpenKBP case keeps its own).")
    private @Nullable Double gridMm;

    @Option(
            names = "--density-table",
            paramLabel = "CSV",
            description = "Your scanner's calibration: rows of HU and mass density in g/cm3.")
    private @Nullable Path densityTable;

    @Option(
            names = "--series",
            paramLabel = "UID",
            description = "The CT series to use, where a DICOM folder has several.")
    private @Nullable String series;

    @Option(
            names = "--structure-set",
            paramLabel = "UID",
            description = "The structure set to use, where a DICOM folder has several.")
    private @Nullable String structureSet;

    @Option(
            names = "--map",
            paramLabel = "ROI=STRUCTURE",
            description = "Use the case's ROI as the protocol's structure. May be repeated.")
    private List<String> pairs = new ArrayList<>();

    public CaseOptions options() {
        return new CaseOptions(
                gridMm == null ? OptionalDouble.empty() : OptionalDouble.of(gridMm),
                Optional.ofNullable(densityTable),
                Optional.ofNullable(series),
                Optional.ofNullable(structureSet));
    }

    /** Returns the pairs of --map. They split at the last "=", since an ROI's name may hold one. */
    public Map<String, String> roiToStructure() {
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
