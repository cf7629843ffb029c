package org.beamwright.core.planning;

import java.util.BitSet;
import java.util.List;
import org.beamwright.core.Parallel;
import org.beamwright.core.dose.DoseVoxels;
import org.beamwright.core.engine.DoseEstimate;
import org.beamwright.core.geometry.Grid;
import org.beamwright.core.patient.PatientCase;

/**
 * Takes the noise out of Monte Carlo's difference from the influence model, so that the optimiser does not fit it. A voxel
 * moves towards the mean of its neighbours of like density, as far as noise explains how they differ (Lee's filter).
 */
final class DifferenceSmoother {
    /** Two voxels are of one tissue where their densities differ by less than this. */
    private static final float LIKE_DENSITY = 0.2f;

    private final Grid grid;
    private final float[] density;
    private final float[] differenceGy;

    /** Half the difference between two halves of the simulation: noise alone, as large and as grainy as that of the whole. */
    private final float[] noiseGy;

    private final BitSet hasDose = new BitSet();

    private DifferenceSmoother(PatientCase patient, DoseEstimate simulated, float[] modelGy) {
        grid = patient.grid();
        density = patient.density();
        differenceGy = new float[grid.size()];
        noiseGy = new float[grid.size()];
        List<float[]> partsGy = simulated.partsGy();
        for (int voxel : DoseVoxels.of(patient)) {
            hasDose.set(voxel);
            differenceGy[voxel] = simulated.doseGy()[voxel] - modelGy[voxel];
            for (int part = 0; part < partsGy.size(); part++) {
                noiseGy[voxel] += (part % 2 == 0 ? 1 : -1) * partsGy.get(part)[voxel] / partsGy.size();
            }
        }
    }

    /** Returns the simulated dose less the model's, smoothed. */
    static float[] differenceGy(PatientCase patient, DoseEstimate simulated, float[] modelGy) {
        DifferenceSmoother smoother = new DifferenceSmoother(patient, simulated, modelGy);
        Grid grid = patient.grid();
        float[] smoothedGy = new float[grid.size()];
        int slice = grid.nx() * grid.ny();
        Parallel.allCores().forEach(grid.nz(), k -> {
            for (int voxel = k * slice; voxel < (k + 1) * slice; voxel++) {
                smoothedGy[voxel] = smoother.hasDose.get(voxel) ? smoother.at(voxel) : 0;
            }
        });
        return smoothedGy;
    }

    private float at(int voxel) {
        int ci = grid.i(voxel);
        int cj = grid.j(voxel);
        int ck = grid.k(voxel);
        int count = 0;
        double sum = 0;
        double squares = 0;
        double noiseSum = 0;
        double noiseSquares = 0;
        for (int k = Math.max(0, ck - 1); k <= Math.min(grid.nz() - 1, ck + 1); k++) {
            for (int j = Math.max(0, cj - 1); j <= Math.min(grid.ny() - 1, cj + 1); j++) {
                for (int i = Math.max(0, ci - 1); i <= Math.min(grid.nx() - 1, ci + 1); i++) {
                    int other = grid.index(i, j, k);
                    if (Math.abs(density[other] - density[voxel]) < LIKE_DENSITY && hasDose.get(other)) {
                        count++;
                        sum += differenceGy[other];
                        squares += differenceGy[other] * differenceGy[other];
                        noiseSum += noiseGy[other];
                        noiseSquares += noiseGy[other] * noiseGy[other];
                    }
                }
            }
        }
        double meanGy = sum / count;
        double spread = squares - sum * meanGy;
        double kept = spread > 0 ? Math.max(0, 1 - (noiseSquares - noiseSum * noiseSum / count) / spread) : 1;
        return (float) (meanGy + kept * (differenceGy[voxel] - meanGy));
    }
}
