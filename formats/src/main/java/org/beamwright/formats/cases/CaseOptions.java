package org.beamwright.formats.cases;

import java.nio.file.Path;
import java.util.Optional;
import java.util.OptionalDouble;
import org.beamwright.core.InputException;

/**
 * How to read a case.
 *
 * @param gridMm the planning grid's voxel size; without it, an OpenKBP case keeps its own and others get 3 mm
 * @param densityTable a file that replaces the built-in table
 * @param series which CT series of a DICOM folder that has several
 * @param structureSet which structure set, likewise
 * @param bodyRoi the ROI of a DICOM case outside which all is air, where its name and type do not say
 */
public record CaseOptions(
        OptionalDouble gridMm,
        Optional<Path> densityTable,
        Optional<String> series,
        Optional<String> structureSet,
        Optional<String> bodyRoi) {

    public CaseOptions {
        if (gridMm.isPresent() && !(gridMm.getAsDouble() >= 0.5 && gridMm.getAsDouble() <= 20)) {
            throw new InputException("--grid must be from 0.5 to 20 mm, not " + gridMm.getAsDouble());
        }
    }

    public static CaseOptions defaults() {
        return new CaseOptions(
                OptionalDouble.empty(), Optional.empty(), Optional.empty(), Optional.empty(), Optional.empty());
    }
}
