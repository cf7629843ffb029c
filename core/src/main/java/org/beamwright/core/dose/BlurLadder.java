package org.beamwright.core.dose;

import org.jspecify.annotations.Nullable;

/** A fluence map convolved with Gaussians of any width, by mixing the two nearest of a fixed series so as to keep the variance. */
final class BlurLadder {
    static final float NARROWEST_MM = 0.5f;
    static final float WIDEST_MM = 400;
    private static final float ROOT_TWO = (float) Math.sqrt(2);

    /** The next rung is a fifth wider, and its mesh ends within four and a third of that width. */
    private static final float REACH_SIGMAS = 5.2f;

    private final float middleXMm;
    private final float middleYMm;
    private final float halfXMm;
    private final float halfYMm;
    private final FluenceMap map;
    private final Stretch stretch;
    private final @Nullable BlurredFluence[] rungs = new BlurredFluence[(int) rung(WIDEST_MM) + 2];

    BlurLadder(FluenceMap map, Stretch stretch) {
        this.stretch = stretch;
        this.map = map;
        double[] xEdgesMm = map.xEdgesMm();
        double[] yEdgesMm = map.yEdgesMm();
        middleXMm = (float) (xEdgesMm[0] + xEdgesMm[map.columns()]) / 2;
        middleYMm = (float) (yEdgesMm[0] + yEdgesMm[map.rows()]) / 2;
        halfXMm = (float) (xEdgesMm[map.columns()] - xEdgesMm[0]) / 2 + REACH_SIGMAS * stretch.alongX(0);
        halfYMm = (float) (yEdgesMm[map.rows()] - yEdgesMm[0]) / 2 + REACH_SIGMAS * stretch.alongY(0);
    }

    /** False only where a blur of this width gives nothing, which is most of a patient for a narrow one. */
    boolean reaches(float xMm, float yMm, float sigmaMm) {
        float reachMm = REACH_SIGMAS * sigmaMm;
        return Math.abs(yMm - middleYMm) < halfYMm + reachMm && Math.abs(xMm - middleXMm) < halfXMm + reachMm;
    }

    /** Returns a width's place on the ladder, whose variance grows by √2 from rung to rung. */
    static float rung(float sigmaMm) {
        // The variance's exponent and mantissa, since this runs for every voxel and a division is dear.
        int bits = Float.floatToRawIntBits(sigmaMm * sigmaMm * (1 / (NARROWEST_MM * NARROWEST_MM)));
        int octave = (bits >> 23) - 127;
        float within = Float.intBitsToFloat((bits & 0x7fffff) | 0x3f800000);
        // The lesser of the two halves' lines, which needs no branch.
        return 2 * octave
                + Math.min((within - 1) * (1 / (ROOT_TWO - 1)), 1 + (within - ROOT_TWO) * (1 / (2 - ROOT_TWO)));
    }

    float at(float xMm, float yMm, float rung) {
        int below = (int) rung;
        float narrower = blurred(below).at(xMm, yMm);
        return rung == below
                ? narrower
                : narrower + (rung - below) * (blurred(below + 1).at(xMm, yMm) - narrower);
    }

    private BlurredFluence blurred(int rung) {
        BlurredFluence blurred = rungs[rung];
        if (blurred == null) {
            float sigmaMm = (float) (NARROWEST_MM * StrictMath.pow(2, rung / 4.0));
            blurred = new BlurredFluence(map, stretch.alongX(sigmaMm), stretch.alongY(sigmaMm));
            rungs[rung] = blurred;
        }
        return blurred;
    }
}
