package org.beamwright.core.montecarlo;

import org.beamwright.core.geometry.Grid;
import org.beamwright.core.geometry.Vec3;
import org.beamwright.core.material.Material;

/** A box of voxels with nothing around it. */
final class Medium {
    /** A particle enters this far inside, so that rounding cannot leave it outside. */
    private static final double INSIDE_MM = 1e-6;

    /** The dose that 1 MeV gives to 1 mm³ of water. */
    static final double GY_MM3_PER_MEV = 1.602176634e-7;

    final Grid grid;

    /** Of the voxel's material, such that the voxel has the electrons that its given density stands for. */
    final float[] density;

    final byte[] material;

    /** By rung of energy, the shortest mean free path of a photon in any voxel. */
    final float[] freePathMm = new float[Tables.RUNGS];

    private final double perXMm;
    private final double perYMm;
    private final double perZMm;
    private final int nx;
    private final int ny;
    private final int nz;

    /** Takes each voxel's material from its density. What is lighter than air is air. */
    Medium(Grid grid, float[] givenDensity) {
        this.grid = grid;
        nx = grid.nx();
        ny = grid.ny();
        nz = grid.nz();
        perXMm = 1 / grid.spacingMm().x();
        perYMm = 1 / grid.spacingMm().y();
        perZMm = 1 / grid.spacingMm().z();
        density = new float[grid.size()];
        material = new byte[grid.size()];
        float[] densest = new float[Tables.MATERIALS];
        for (int voxel = 0; voxel < density.length; voxel++) {
            float given = (float) Math.max(Material.AIR_DENSITY, givenDensity[voxel]);
            Material tissue = Material.ofDensity(given);
            material[voxel] = column(tissue);
            density[voxel] = (float) (Material.electronDensity(given) / tissue.electronsOverWater());
            densest[material[voxel]] = Math.max(densest[material[voxel]], density[voxel]);
        }
        for (int rung = 0; rung < freePathMm.length; rung++) {
            float perMm = 0;
            for (int m = 0; m < densest.length; m++) {
                perMm = Math.max(perMm, densest[m] * Tables.ATTENUATION[rung * Tables.MATERIALS + m]);
            }
            freePathMm[rung] = 1 / perMm;
        }
    }

    /** Returns layers 1 mm thick along z, whose surface is centred on the origin. */
    static Medium layers(double widthMm, float[] density) {
        return new Medium(new Grid(1, 1, density.length, new Vec3(0, 0, 0.5), new Vec3(widthMm, widthMm, 1)), density);
    }

    @SuppressWarnings("EnumOrdinal") // The tables are built in this order, and are never stored.
    static byte column(Material material) {
        return (byte) material.ordinal();
    }

    Vec3 cornerMm() {
        return grid.originMm().minus(grid.spacingMm().times(0.5));
    }

    /** Returns the voxel that holds a particle, or -1. */
    int voxelOf(Particle particle) {
        int i = i(particle);
        int j = j(particle);
        int k = k(particle);
        return i < 0 || i >= nx || j < 0 || j >= ny || k < 0 || k >= nz ? -1 : i + nx * (j + ny * k);
    }

    // Adding one first rounds down on either side of zero.
    int i(Particle particle) {
        return (int) (particle.x * perXMm + 1) - 1;
    }

    int j(Particle particle) {
        return (int) (particle.y * perYMm + 1) - 1;
    }

    int k(Particle particle) {
        return (int) (particle.z * perZMm + 1) - 1;
    }

    /** Moves a particle on to where it would enter the box, and tells whether it does. */
    boolean enter(Particle particle) {
        double x = toSlabMm(particle.x, particle.u, nx * grid.spacingMm().x());
        double y = toSlabMm(particle.y, particle.v, ny * grid.spacingMm().y());
        double z = toSlabMm(particle.z, particle.w, nz * grid.spacingMm().z());
        double later = x > y ? x : y;
        particle.move((later > z ? later : z) + INSIDE_MM);
        return voxelOf(particle) >= 0;
    }

    /** Moves a photon to its next interaction by Woodcock tracking, and returns the voxel, or -1 if it leaves. */
    int fly(Particle photon, Dice dice) {
        int rung = Tables.rung(photon.energyMeV);
        double pathMm = freePathMm[rung];
        while (true) {
            photon.move(pathMm * dice.exponential());
            int voxel = voxelOf(photon);
            if (voxel < 0) {
                return -1;
            }
            float perMm = density[voxel] * Tables.ATTENUATION[rung * Tables.MATERIALS + material[voxel]];
            if (dice.uniform() < perMm * pathMm) {
                return voxel;
            }
        }
    }

    /** Returns how far a particle in the box can go before it leaves. */
    double toExitMm(Particle particle) {
        double x = toWallMm(particle.x, particle.u, nx * grid.spacingMm().x());
        double y = toWallMm(particle.y, particle.v, ny * grid.spacingMm().y());
        double z = toWallMm(particle.z, particle.w, nz * grid.spacingMm().z());
        double sooner = x < y ? x : y;
        return sooner < z ? sooner : z;
    }

    private static double toWallMm(double atMm, double cosine, double sizeMm) {
        return (Math.abs((cosine > 0 ? sizeMm : 0) - atMm) + 1e-12) / Math.abs(cosine);
    }

    /** Returns 0 for a particle that is between the planes, or will never be. */
    private static double toSlabMm(double atMm, double cosine, double sizeMm) {
        if (atMm < 0 && cosine > 0) {
            return -atMm / cosine;
        }
        return atMm > sizeMm && cosine < 0 ? (sizeMm - atMm) / cosine : 0;
    }

    /** Returns the dose that 1 MeV gives to 1 mm³ of water with as many electrons as the voxel has. */
    double gyMm3PerMeV(int voxel) {
        return GY_MM3_PER_MEV
                / (density[voxel] * Tables.material(material[voxel]).electronsOverWater());
    }
}
