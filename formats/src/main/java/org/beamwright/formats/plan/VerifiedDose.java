package org.beamwright.formats.plan;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.IntStream;
import org.beamwright.core.engine.DoseMethod;
import org.beamwright.core.engine.Engine;
import org.beamwright.core.evaluation.DoseGrid;
import org.beamwright.core.geometry.Grid;
import org.beamwright.formats.cases.CaseExport;
import org.beamwright.formats.dicom.DicomExport;
import org.beamwright.formats.openkbp.OpenKbpDose;

/** Writes a verification's raw dose in each form in which the plan's own dose lies in its folder. */
final class VerifiedDose {
    private static final double ROUNDING_GY = 0.01;

    private VerifiedDose() {}

    static void write(PlanFolder plan, Path planFolder, float[] simulatedGy, Path folder) {
        DoseGrid dose = new DoseGrid(plan.patient().grid(), simulatedGy);
        try {
            Files.createDirectories(folder);
        } catch (IOException e) {
            throw new UncheckedIOException("cannot make " + folder, e);
        }
        Path rtDose = planFolder.resolve(CaseExport.DICOM).resolve(DicomExport.DOSE_FILE);
        if (Files.exists(rtDose)) {
            DicomExport.writeVerified(
                    rtDose,
                    dose,
                    new DoseMethod(
                            Engine.MONTE_CARLO, plan.summary().dose().method().doseTo()),
                    folder);
        }
        openKbpGrid(plan, planFolder.resolve(CaseExport.DOSE_CSV))
                .ifPresent(grid -> OpenKbpDose.write(dose, grid, folder.resolve(CaseExport.DOSE_CSV)));
    }

    /** A folder of version 1 that was planned on a grid of its own does not tell its case's, which the plan's dose then shows. */
    private static Optional<Grid> openKbpGrid(PlanFolder plan, Path doseCsv) {
        if (!Files.exists(doseCsv)) {
            return Optional.empty();
        }
        Grid grid = OpenKbpDose.fileGrid(plan.shapes().outlines().stream()
                .flatMap(outline -> outline.maskGrid().stream())
                .findFirst()
                .orElse(plan.patient().grid())
                .spacingMm());
        float[] writtenGy = OpenKbpDose.read(doseCsv, grid).doseGy();
        DoseGrid planned = new DoseGrid(plan.patient().grid(), plan.doseGy());
        return Optional.of(grid)
                .filter(same -> IntStream.range(0, writtenGy.length)
                        .allMatch(voxel -> writtenGy[voxel] == 0
                                || Math.abs(writtenGy[voxel] - planned.atGy(grid.centreMm(voxel))) < ROUNDING_GY));
    }
}
