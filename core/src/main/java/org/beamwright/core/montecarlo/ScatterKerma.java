package org.beamwright.core.montecarlo;

import java.util.stream.IntStream;
import org.beamwright.core.geometry.Grid;
import org.beamwright.core.geometry.Vec3;
import org.beamwright.core.material.Material;

/**
 * The collision kerma of scattered photons, scored all along their paths. Their electrons are not followed: they are mostly
 * soft, and the field changes little over their range. The kerma is only moved forwards and spread as they would move it.
 */
final class ScatterKerma {
    private static final int WATER = Medium.column(Material.WATER);
    private static final int BONE = Medium.column(Material.BONE);

    /** How far a photon's electrons carry its energy forwards in water, for each MeV above the least. */
    private static final double FORWARD_MM_PER_MEV = 1.35;

    private static final double LEAST_FORWARD_MEV = 0.5;
    private static final double LIGHTEST = 0.25;

    /** The standard deviation of the spread. */
    private static final double SPREAD_MM = 2;

    /** Under this energy a path is scored at fewer points, so that each point weighs about the same. */
    private static final double FULL_SCORING_MEV = 1.5;

    /** Each material's kerma is this sum of water's and bone's, at a hard energy and at a soft one. */
    private static final double[][] MIXTURES =
            IntStream.range(0, Tables.MATERIALS).mapToObj(ScatterKerma::mixture).toArray(double[][]::new);

    private final Medium medium;
    private final Grid grid;
    private final Dice dice;
    private final double voxelMm;

    /** For each voxel, the energy that water and then bone would take there at unit density. */
    private final float[] takenMeV;

    ScatterKerma(Medium medium, Dice dice) {
        this.medium = medium;
        this.dice = dice;
        grid = medium.grid;
        voxelMm = StrictMath.cbrt(1000 * grid.voxelCc());
        takenMeV = new float[2 * grid.size()];
    }

    /** Scores a photon's flight from where it stands, in a voxel, over a length that may leave the medium. */
    void add(Particle photon, int voxel, double lengthMm) {
        double energyMeV = photon.energyMeV;
        double forwardMm = energyMeV > LEAST_FORWARD_MEV
                ? FORWARD_MM_PER_MEV
                        * (energyMeV - LEAST_FORWARD_MEV)
                        / (medium.density[voxel] > LIGHTEST ? medium.density[voxel] : LIGHTEST)
                : 0;
        double stepMm = energyMeV < FULL_SCORING_MEV
                ? voxelMm * FULL_SCORING_MEV / (energyMeV > 0.2 ? energyMeV : 0.2)
                : voxelMm;
        double firstMm = forwardMm + stepMm * dice.uniform();
        // Just short of the edge, so that rounding cannot step off the grid.
        double exitMm = medium.toExitMm(photon) - 1e-6;
        double endMm = lengthMm + forwardMm < exitMm ? lengthMm + forwardMm : exitMm;
        int points = (int) ((endMm - firstMm) / stepMm + 1);
        int row = Tables.row(energyMeV);
        float waterMeV = (float) (photon.weight * energyMeV * stepMm * Kerma.ABSORPTION[row + WATER]);
        float boneMeV = (float) (photon.weight * energyMeV * stepMm * Kerma.ABSORPTION[row + BONE]);
        // Places are in voxels, in fixed point, which rounds down with one shift.
        Vec3 sizeMm = grid.spacingMm();
        long x = fixed((photon.x + firstMm * photon.u) / sizeMm.x());
        long y = fixed((photon.y + firstMm * photon.v) / sizeMm.y());
        long z = fixed((photon.z + firstMm * photon.w) / sizeMm.z());
        long dx = fixed(stepMm * photon.u / sizeMm.x());
        long dy = fixed(stepMm * photon.v / sizeMm.y());
        long dz = fixed(stepMm * photon.w / sizeMm.z());
        int nx = grid.nx();
        int ny = grid.ny();
        for (int point = 0; point < points; point++, x += dx, y += dy, z += dz) {
            int entry = 2 * ((int) (x >> 40) + nx * ((int) (y >> 40) + ny * (int) (z >> 40)));
            // A path along a face of the grid may still round to just beyond it.
            if (entry >= 0 && entry < takenMeV.length) {
                takenMeV[entry] += waterMeV;
                takenMeV[entry + 1] += boneMeV;
            }
        }
    }

    /** Ends the scoring. */
    void spread() {
        Vec3 sizeMm = grid.spacingMm();
        spread(2, grid.nx(), sizeMm.x());
        spread(2 * grid.nx(), grid.ny(), sizeMm.y());
        spread(2 * grid.nx() * grid.ny(), grid.nz(), sizeMm.z());
    }

    /** Returns the energy left in a voxel. */
    double leftMeV(int voxel) {
        double[] mixture = MIXTURES[medium.material[voxel]];
        return medium.density[voxel] * (mixture[0] * takenMeV[2 * voxel] + mixture[1] * takenMeV[2 * voxel + 1]);
    }

    /** Each pass gives a share to both neighbours, and passes add their variances. */
    private void spread(int stride, int count, double sizeMm) {
        double variance = SPREAD_MM * SPREAD_MM / (sizeMm * sizeMm);
        int passes = (int) Math.ceil(variance / 0.65);
        float share = (float) (variance / passes / 2);
        float[] before = new float[takenMeV.length];
        for (int pass = 0; pass < passes; pass++) {
            System.arraycopy(takenMeV, 0, before, 0, before.length);
            for (int line = 0; line < before.length; line += stride * count) {
                for (int entry = line; entry < line + stride * (count - 1); entry++) {
                    float flow = share * (before[entry] - before[entry + stride]);
                    takenMeV[entry] -= flow;
                    takenMeV[entry + stride] += flow;
                }
            }
        }
    }

    private static long fixed(double voxels) {
        return (long) (voxels * 0x1p40);
    }

    private static double[] mixture(int material) {
        int hard = Tables.row(1);
        int soft = Tables.row(0.05);
        float[] table = Kerma.ABSORPTION;
        double determinant =
                (double) table[hard + WATER] * table[soft + BONE] - (double) table[hard + BONE] * table[soft + WATER];
        return new double[] {
            ((double) table[hard + material] * table[soft + BONE]
                            - (double) table[hard + BONE] * table[soft + material])
                    / determinant,
            ((double) table[hard + WATER] * table[soft + material]
                            - (double) table[hard + material] * table[soft + WATER])
                    / determinant
        };
    }
}
