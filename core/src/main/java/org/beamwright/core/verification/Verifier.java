package org.beamwright.core.verification;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.beamwright.core.InputException;
import org.beamwright.core.Parallel;
import org.beamwright.core.delivery.Treatment;
import org.beamwright.core.dose.BeamModel;
import org.beamwright.core.evaluation.Dvh;
import org.beamwright.core.patient.PatientCase;
import org.beamwright.core.protocol.Protocol;
import org.beamwright.core.task.Progress;
import org.beamwright.core.task.Workers;

/**
 * A plan to verify.
 *
 * @param patient who holds the protocol's structures under the protocol's names
 * @param plannedGy the pencil beam's dose of the treatment, on the patient's grid
 * @param noise the standard error to reach in the targets' voxels, as a share of their dose
 */
public record Verifier(
        PatientCase patient,
        Protocol protocol,
        BeamModel model,
        Treatment treatment,
        float[] plannedGy,
        double noise,
        long seed) {
    public Verifier {
        if (!(noise >= 0.002 && noise <= 0.1)) {
            throw new InputException("the noise must be from 0.2 to 10 %, not " + (float) (100 * noise));
        }
    }

    public Verification run(Workers workers, Parallel parallel, Progress progress) {
        Crop crop = new Crop(patient);
        Recalculation simulated = Recalculation.of(this, crop, workers, progress);
        progress.stage("comparing the doses");
        float[] inBox = Gamma.of(crop.box(), crop.cut(plannedGy), crop.cut(simulated.doseGy()), parallel);
        float[] gamma = crop.paste(voxel -> inBox[voxel], Float.NaN);
        int[] compared = IntStream.range(0, gamma.length)
                .filter(voxel -> !Float.isNaN(gamma[voxel]))
                .toArray();
        float[] blurredGy = withNoise(simulated.errorGy());
        List<Verification.Tissue> tissues = Arrays.stream(Verification.Kind.values())
                .map(kind -> tissue(kind, compared, gamma, simulated.doseGy()))
                .filter(tissue -> tissue.volumeCc() > 0)
                .toList();
        List<Verification.Doses> structures = protocol.structures().stream()
                .flatMap(goals -> patient.structure(goals.name()).stream()
                        .filter(structure -> structure.voxels().length > 0)
                        .map(structure -> new Verification.Doses(
                                goals,
                                Dvh.of(structure, patient.grid(), plannedGy),
                                Dvh.of(structure, patient.grid(), simulated.doseGy()),
                                Dvh.of(structure, patient.grid(), blurredGy))))
                .toList();
        return new Verification(simulated, gamma, passRate(compared, gamma), tissues, structures);
    }

    /** The planned dose with the simulation's noise added shows what noise alone does to a histogram. */
    private float[] withNoise(float[] errorGy) {
        Random random = new Random(seed);
        float[] doseGy = plannedGy.clone();
        for (int voxel = 0; voxel < doseGy.length; voxel++) {
            if (errorGy[voxel] > 0) {
                doseGy[voxel] = (float) Math.max(0, doseGy[voxel] + errorGy[voxel] * random.nextGaussian());
            }
        }
        return doseGy;
    }

    private Verification.Tissue tissue(Verification.Kind kind, int[] compared, float[] gamma, float[] simulatedGy) {
        int[] voxels = Arrays.stream(compared)
                .filter(voxel -> Verification.Kind.of(patient.density()[voxel]) == kind)
                .toArray();
        double planned =
                Arrays.stream(voxels).mapToDouble(voxel -> plannedGy[voxel]).sum();
        double simulated =
                Arrays.stream(voxels).mapToDouble(voxel -> simulatedGy[voxel]).sum();
        return new Verification.Tissue(
                kind,
                voxels.length * patient.grid().voxelCc(),
                passRate(voxels, gamma),
                simulated > 0 ? planned / simulated - 1 : 0);
    }

    private static double passRate(int[] voxels, float[] gamma) {
        return Arrays.stream(voxels)
                .mapToDouble(voxel -> gamma[voxel] <= 1 ? 1 : 0)
                .average()
                .orElse(0);
    }
}
