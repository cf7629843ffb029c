package org.beamwright.core.engine;

import java.util.List;
import java.util.stream.Stream;
import org.beamwright.core.Internal;
import org.beamwright.core.dose.BeamModel;
import org.beamwright.core.dose.DoseLattice;
import org.beamwright.core.dose.DoseVoxels;
import org.beamwright.core.montecarlo.Exposure;
import org.beamwright.core.montecarlo.Sectors;
import org.beamwright.core.patient.PatientCase;
import org.beamwright.core.task.InOrder;
import org.beamwright.core.task.Progress;
import org.beamwright.core.task.Workers;
import org.beamwright.core.task.Workspace;

/** The pencil beam on the workers, for exposures whose dose is wanted only once. */
@Internal
public record PencilEngine(PatientCase patient, BeamModel model, Workers workers, Progress progress)
        implements DoseEngine {
    private static final double SECTOR_DEG = 10;
    private static final double ROUGH_SECTOR_DEG = 20;

    /** A task of this many takes a few seconds. */
    private static final int SECTORS_IN_TASK = 3;

    @Override
    public DoseEstimate dose(Stream<Exposure> exposures) {
        int[] voxels = DoseVoxels.of(patient);
        float[] doseGy = new float[patient.grid().size()];
        InOrder.run(
                batches(patient, model, exposures, SECTOR_DEG),
                workers,
                progress,
                (batch, batchGy) -> add(batchGy, voxels, doseGy));
        return DoseEstimate.withoutNoise(doseGy);
    }

    /** Returns the same dose on a task's own threads, for a task cannot wait for others. */
    public static DoseEngine within(Workspace workspace, PatientCase patient, BeamModel model) {
        return within(workspace, patient, model, DoseLattice.of(patient, List.of()), false);
    }

    /** Does so on a lattice, with wider sectors and fewer blurs. */
    public static DoseEngine roughlyWithin(
            Workspace workspace, PatientCase patient, BeamModel model, DoseLattice lattice) {
        return within(workspace, patient, model, lattice, true);
    }

    private static DoseEngine within(
            Workspace workspace, PatientCase patient, BeamModel model, DoseLattice lattice, boolean rough) {
        return exposures -> {
            int[] voxels = lattice.computed();
            float[] doseGy = new float[patient.grid().size()];
            List<PencilBatch> batches = batches(patient, model, exposures, rough ? ROUGH_SECTOR_DEG : SECTOR_DEG);
            int atOnce = workspace.parallel().threads();
            for (int first = 0; first < batches.size(); first += atOnce) {
                List<PencilBatch> some = batches.subList(first, Math.min(batches.size(), first + atOnce));
                workspace
                        .parallel()
                        .map(some.size(), n -> some.get(n).run(workspace, voxels, rough))
                        .forEach(batchGy -> add(batchGy, voxels, doseGy));
            }
            lattice.fill(doseGy);
            return DoseEstimate.withoutNoise(doseGy);
        };
    }

    private static List<PencilBatch> batches(
            PatientCase patient, BeamModel model, Stream<Exposure> exposures, double sectorDeg) {
        Sectors sectors =
                Sectors.of(exposures.filter(exposure -> exposure.peakMu() > 0).toList(), sectorDeg);
        return sectors.dealt((sectors.count() + SECTORS_IN_TASK - 1) / SECTORS_IN_TASK).stream()
                .map(hand -> new PencilBatch(patient, model, hand))
                .toList();
    }

    private static void add(float[] batchGy, int[] voxels, float[] doseGy) {
        for (int n = 0; n < voxels.length; n++) {
            doseGy[voxels[n]] += batchGy[n];
        }
    }
}
