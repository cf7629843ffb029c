package org.beamwright.core.montecarlo;

import java.util.List;
import org.beamwright.core.Internal;
import org.beamwright.core.dose.BeamModel;
import org.beamwright.core.geometry.Grid;
import org.beamwright.core.patient.PatientCase;
import org.beamwright.core.task.Task;
import org.beamwright.core.task.Workspace;

/**
 * One independent estimate of some exposures' dose in a patient, on the random stream that the seed and the index name.
 *
 * @param decisive the names of the structures that need the least noise
 * @param tracks the most electron tracks that a voxel takes for each exposure; the variance falls as its inverse
 */
@Internal
public record DoseBatch(
        PatientCase patient,
        BeamModel model,
        List<String> decisive,
        List<Exposure> exposures,
        long seed,
        int index,
        int tracks)
        implements Task<DoseBatch.Result> {
    /** The head sends one particle for so many electron tracks, which gives about the least variance in a given time. */
    private static final double ELECTRONS_PER_PHOTON = 30;

    private static final long FEWEST_PHOTONS = 10_000;

    /** The dose to water in each of the patient's {@link DoseVoxels}, and how many particles were followed. */
    public record Result(float[] doseGy, long histories) {}

    private record MediumKey(PatientCase patient, BeamModel model, List<String> decisive) {}

    @Override
    public Result run(Workspace workspace) {
        PatientMedium prepared = workspace.cached(
                new MediumKey(patient, model, decisive),
                PatientMedium.class,
                () -> new PatientMedium(patient, model.source(), decisive),
                PatientMedium::bytes);
        Dice dice = new Dice(seed, index);
        PrimaryDose primary = new PrimaryDose(prepared, dice);
        exposures.forEach(exposure -> primary.add(exposure, tracks));
        long photons = Math.max(FEWEST_PHOTONS, (long) (primary.histories() / ELECTRONS_PER_PHOTON));
        float[] scatterMeV = ScatterDose.leftMeV(prepared, exposures, photons, dice);
        Grid box = prepared.medium.grid;
        float[] doseGy = new float[prepared.scored.length];
        for (int n = 0; n < doseGy.length; n++) {
            int voxel = prepared.scored[n];
            double leftMeV = primary.doseMeVPerMm3(n) * prepared.medium.density[voxel] * 1000 * box.voxelCc()
                    + scatterMeV[voxel];
            doseGy[n] = (float) (leftMeV * prepared.medium.gyMm3PerMeV(voxel) / (1000 * box.voxelCc()));
            if (!Float.isFinite(doseGy[n])) {
                throw new IllegalStateException("Monte Carlo gave a voxel a dose that is no number");
            }
        }
        return new Result(doseGy, primary.histories() + photons);
    }
}
