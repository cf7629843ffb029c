package org.beamwright.core.montecarlo;

/**
 * Condensed histories with a random hinge: an electron slows down continuously along straight legs, through as many
 * voxels as they cross, and takes the deflection of a whole step at a random point in it. Steps are measured in energy,
 * so no boundary shortens one and the result does not depend on the voxels' size.
 */
final class Electrons {
    /** Below this an electron is not deflected any more; its range in water is under half a millimetre. */
    static final double CUTOFF_MEV = 0.2;

    /**
     * At this density and above, what is below the cutoff is left on the spot. A cavity then lacks its wall's slowest
     * electrons, which about makes up for the delta rays that would leave it.
     */
    static final float DENSE = 0.8f;

    /** The last leg is straight, and so shorter than the winding path by this factor. */
    static final double DETOUR = 2;

    private final Medium medium;
    private final Tally tally;
    private final Dice dice;
    private final Bank bank;
    private final double xSizeMm;
    private final double ySizeMm;
    private final double zSizeMm;
    private final int nx;
    private final int ny;
    private final int nz;
    private int voxel;
    private int i;
    private int j;
    private int k;

    Electrons(Medium medium, Tally tally, Dice dice, Bank bank) {
        this.medium = medium;
        this.tally = tally;
        this.dice = dice;
        this.bank = bank;
        xSizeMm = medium.grid.spacingMm().x();
        ySizeMm = medium.grid.spacingMm().y();
        zSizeMm = medium.grid.spacingMm().z();
        nx = medium.grid.nx();
        ny = medium.grid.ny();
        nz = medium.grid.nz();
    }

    /** Tells whether an electron of this energy would stay where it is. */
    boolean stays(double energyMeV, int at) {
        return energyMeV <= CUTOFF_MEV && medium.density[at] >= DENSE;
    }

    /** Follows an electron from inside the medium, and tells whether it came to rest there. */
    boolean follow(Particle electron) {
        i = medium.i(electron);
        j = medium.j(electron);
        k = medium.k(electron);
        voxel = i + nx * (j + ny * k);
        double stepStartMeV = electron.energyMeV;
        while (stepStartMeV > CUTOFF_MEV) {
            double stepMeV = Tables.stepMeV(stepStartMeV);
            if (!slow(electron, stepStartMeV - stepMeV * dice.uniform(), 1)) {
                return false;
            }
            int entry = Tables.row(stepStartMeV) + medium.material[voxel];
            double endMeV = stepStartMeV - stepMeV;
            if (dice.uniform() < Tables.BREMSSTRAHLUNG[entry]) {
                endMeV -= radiate(electron);
            }
            double cosine = dice.uniform() < Tables.WIDE[entry]
                    ? 2 * dice.uniform() - 1
                    : 1 + Tables.SPREAD[entry] * Dice.log(1 - dice.uniform() * Tables.SPREAD_SHARE[entry]);
            electron.turn(cosine, dice.azimuth());
            stepStartMeV = endMeV;
        }
        if (stepStartMeV > 0 && stepStartMeV < electron.energyMeV && !slow(electron, stepStartMeV, 1)) {
            return false;
        }
        if (medium.density[voxel] >= DENSE) {
            tally.add(voxel, electron.x, electron.y, electron.energyMeV * electron.weight);
            return true;
        }
        return slow(electron, 0, DETOUR);
    }

    /** Returns the energy that a photon took, straight ahead. */
    private double radiate(Particle electron) {
        double softest = Tables.SOFTEST_BREMSSTRAHLUNG_MEV;
        double photonMeV = softest * StrictMath.pow(electron.energyMeV / softest, dice.uniform());
        if (dice.uniform() * electron.energyMeV < photonMeV) {
            return 0;
        }
        bank.push(electron).energyMeV = photonMeV;
        electron.energyMeV -= photonMeV;
        return photonMeV;
    }

    /** Moves straight on until the energy has fallen to the goal. Returns false if the electron left the medium first. */
    private boolean slow(Particle electron, double goalMeV, double detour) {
        int row = Tables.row((electron.energyMeV + goalMeV) / 2);
        double leftMeV = electron.energyMeV - goalMeV;
        // Scoring at a random point of each piece spreads its energy evenly, for tallies that are finer than the
        // voxels.
        double part = dice.uniform();
        double lengthMm = leftMeV / (detour * medium.density[voxel] * Tables.STOPPING[row + medium.material[voxel]]);
        double x = electron.x + lengthMm * electron.u - i * xSizeMm;
        double y = electron.y + lengthMm * electron.v - j * ySizeMm;
        double z = electron.z + lengthMm * electron.w - k * zSizeMm;
        // Most legs end in the voxel where they began. One test of the signs tells, with no jump to mispredict for each
        // wall.
        if ((Double.doubleToRawLongBits(x * (xSizeMm - x))
                        | Double.doubleToRawLongBits(y * (ySizeMm - y))
                        | Double.doubleToRawLongBits(z * (zSizeMm - z)))
                >= 0) {
            score(electron, part * lengthMm, leftMeV);
            electron.move(lengthMm);
            electron.energyMeV = goalMeV;
            return true;
        }
        return cross(electron, goalMeV, detour, row, part);
    }

    private boolean cross(Particle electron, double goalMeV, double detour, int row, double part) {
        double leftMeV = electron.energyMeV - goalMeV;
        double perU = 1 / electron.u;
        double perV = 1 / electron.v;
        double perW = 1 / electron.w;
        int di = sign(perU);
        int dj = sign(perV);
        int dk = sign(perW);
        double xMm = wallMm((i + ((di + 1) >> 1)) * xSizeMm - electron.x, perU);
        double yMm = wallMm((j + ((dj + 1) >> 1)) * ySizeMm - electron.y, perV);
        double zMm = wallMm((k + ((dk + 1) >> 1)) * zSizeMm - electron.z, perW);
        double goneMm = 0;
        while (true) {
            double perMm = detour * medium.density[voxel] * Tables.STOPPING[row + medium.material[voxel]];
            double nextMm = Math.min(xMm, Math.min(yMm, zMm));
            double lostMeV = (nextMm - goneMm) * perMm;
            if (lostMeV >= leftMeV) {
                double lastMm = leftMeV / perMm;
                score(electron, goneMm + part * lastMm, leftMeV);
                electron.move(goneMm + lastMm);
                electron.energyMeV = goalMeV;
                return true;
            }
            score(electron, goneMm + part * (nextMm - goneMm), lostMeV);
            leftMeV -= lostMeV;
            goneMm = nextMm;
            if (nextMm == zMm) {
                k += dk;
                zMm += zSizeMm * Math.abs(perW);
            } else if (nextMm == yMm) {
                j += dj;
                yMm += ySizeMm * Math.abs(perV);
            } else {
                i += di;
                xMm += xSizeMm * Math.abs(perU);
            }
            if ((i | j | k | (nx - 1 - i) | (ny - 1 - j) | (nz - 1 - k)) < 0) {
                bank.escape(electron, goalMeV + leftMeV);
                return false;
            }
            voxel = i + nx * (j + ny * k);
        }
    }

    private void score(Particle electron, double alongMm, double energyMeV) {
        tally.add(
                voxel,
                electron.x + alongMm * electron.u,
                electron.y + alongMm * electron.v,
                energyMeV * electron.weight);
    }

    private static int sign(double value) {
        return (int) (Double.doubleToRawLongBits(value) >> 63) | 1;
    }

    /** The small offset keeps a path along a wall from being zero times infinity. */
    private static double wallMm(double gapMm, double perCosine) {
        return (Math.abs(gapMm) + 1e-12) * Math.abs(perCosine);
    }
}
