package org.beamwright.cli.cases;

import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.beamwright.core.InputException;
import org.beamwright.core.protocol.Protocol;
import org.beamwright.core.protocol.StructureNames;
import org.beamwright.formats.cases.CaseOptions;
import org.beamwright.formats.protocol.ProtocolFile;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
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
            paramLabel = "S",
            description = "Which of several CT series: its UID, number, description or folder.")
    private @Nullable String series;

    @Option(
            names = "--structure-set",
            paramLabel = "S",
            description = "Which of several structure sets: its UID, label or file name.")
    private @Nullable String structureSet;

    @Mixin
    private MapOption map = new MapOption();

    public CaseOptions options() {
        return new CaseOptions(
                gridMm == null ? OptionalDouble.empty() : OptionalDouble.of(gridMm),
                Optional.ofNullable(densityTable),
                Optional.ofNullable(series),
                Optional.ofNullable(structureSet),
                roiToStructure().entrySet().stream()
                        .filter(pair -> StructureNames.same(pair.getValue(), "Body"))
                        .map(Map.Entry::getKey)
                        .findFirst());
    }

    public Map<String, String> roiToStructure() {
        return map.roiToStructure();
    }

    /** Reads a command's optional protocol, without which --map would mean nothing. */
    Optional<Protocol> protocol(@Nullable String fileOrName) {
        if (!roiToStructure().isEmpty() && fileOrName == null) {
            throw new InputException("--map names a protocol's structures; add --protocol");
        }
        return Optional.ofNullable(fileOrName).map(ProtocolFile::read);
    }
}
