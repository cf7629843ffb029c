package org.beamwright.core.montecarlo;

/** Scores the dose of every voxel. */
final class VoxelTally implements Tally {
    private final Medium medium;
    private final double[] sumMeV;

    VoxelTally(Medium medium) {
        this.medium = medium;
        sumMeV = new double[medium.grid.size()];
    }

    @Override
    public void add(int voxel, double xMm, double yMm, double energyMeV) {
        sumMeV[voxel] += energyMeV;
    }

    @Override
    public float[] scores(long histories) {
        double scale = 1 / (1000 * medium.grid.voxelCc() * histories);
        float[] doseGy = new float[sumMeV.length];
        for (int voxel = 0; voxel < doseGy.length; voxel++) {
            doseGy[voxel] = (float) (sumMeV[voxel] * medium.gyMm3PerMeV(voxel) * scale);
        }
        return doseGy;
    }
}
