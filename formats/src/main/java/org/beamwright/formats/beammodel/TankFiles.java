package org.beamwright.formats.beammodel;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.beamwright.core.tank.TankDoses;
import org.beamwright.core.tank.WaterTank;
import org.beamwright.formats.text.CsvTable;
import org.beamwright.formats.text.StagedOutput;

/** The CSV files of a water tank's scans, in Gy per 100 MU. */
public final class TankFiles {
    private static final String DEPTH_DOSE = "depth-dose.csv";
    private static final String CROSSPLANE = "profiles.csv";
    private static final String INPLANE = "profiles-inplane.csv";
    private static final String RAW = "depth-dose-raw.csv";

    private TankFiles() {}

    /** Refuses, before any work is done, a folder that cannot be written to. */
    public static void check(Path folder) {
        StagedOutput.check(folder, DEPTH_DOSE, CROSSPLANE, INPLANE, RAW);
    }

    public static void write(Path folder, TankDoses doses) {
        try (StagedOutput output = StagedOutput.open(folder, DEPTH_DOSE, CROSSPLANE, INPLANE, RAW)) {
            writeScans(output, doses);
            output.commit();
        }
    }

    public static void write(Path folder, WaterTank.Simulated simulated) {
        try (StagedOutput output = StagedOutput.open(folder, DEPTH_DOSE, CROSSPLANE, INPLANE, RAW)) {
            writeScans(output, simulated.doses());
            CsvTable.write(
                    output.path(RAW),
                    List.of("depth_mm", "dose", "standard_error"),
                    IntStream.range(0, simulated.rawGy().length)
                            .mapToObj(n ->
                                    List.<Number>of(n + 0.5, (float) simulated.rawGy()[n], (float)
                                            simulated.errorGy()[n]))
                            .toList());
            output.commit();
        }
    }

    private static void writeScans(StagedOutput output, TankDoses doses) {
        CsvTable.write(
                output.path(DEPTH_DOSE),
                List.of("depth_mm", "dose"),
                IntStream.range(0, doses.depthDoseGy().length)
                        .mapToObj(mm -> List.<Number>of(mm, (float) doses.onAxisGy(mm)))
                        .toList());
        writeProfiles(output.path(CROSSPLANE), doses, true);
        writeProfiles(output.path(INPLANE), doses, false);
    }

    private static void writeProfiles(Path file, TankDoses doses, boolean crossplane) {
        int reachMm = doses.tank().reachMm();
        CsvTable.write(
                file,
                List.of("depth_mm", "position_mm", "dose"),
                doses.tank().profileDepthsMm().stream()
                        .flatMap(depthMm -> IntStream.rangeClosed(-reachMm, reachMm)
                                .mapToObj(mm ->
                                        List.<Number>of(depthMm, mm, (float) doses.profileGy(depthMm, crossplane, mm))))
                        .toList());
    }
}
