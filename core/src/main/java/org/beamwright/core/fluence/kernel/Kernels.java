package org.beamwright.core.fluence.kernel;

import org.beamwright.core.Internal;

/**
 * The inner loops. Each adds lane by lane in a stated order, and leaves sums across lanes to scalar code. None fuses a multiplication
 * with an addition, which some processors cannot. So every version gives the same bits, at every vector width.
 */
@Internal
public interface Kernels {
    int LANES = Tiles.WORDS;

    /** How many partial sums a column has. More would need more stores, which limit a gradient's speed. */
    int SUMS = LANES / 2;

    int DOUBLE_SUMS = SUMS / 2;
    int PATCH_ROWS = 4;
    int PATCH_COLUMNS = 32;

    /** Adds one tile's share of A x to its own 32 doses. */
    void addDose(Panel panel, int tile, float[] x, float[] z);

    /** Adds one tile's share of A x to its place among all doses. */
    void addDose(Panel panel, int tile, double[] x, double[] z);

    /** Adds one tile's share of the transposed product to eight partial sums for each column; y is the tile's own 32. */
    void addGradient(Panel panel, int tile, float[] y, float[] lanes);

    /** As above with all of y, four partial sums for each column, and optionally the entries squared. */
    void addGradient(Panel panel, int tile, double[] y, boolean squared, double[] lanes);

    /**
     * Replaces one tile's 32 doses by the slopes of its quadratic penalties, and writes eight partial sums of their costs.
     *
     * @return whether any slope is not zero
     */
    boolean penalise(QuadraticTerms terms, int tile, float[] z, float[] cost);

    /** Returns the dot product of ranges whose length is a multiple of 16. */
    float dot(float[] a, int aFrom, float[] b, int bFrom, int length);

    /** Adds factor * addend to sum over a length that is a multiple of 16. */
    void addScaled(float[] sum, int sumFrom, float factor, float[] addend, int addendFrom, int length);

    /**
     * Adds a^T b to a patch of 4 x 32 values, where a and b are 4 and 32 columns of one row-major matrix.
     *
     * @param a where the first row of a begins in the matrix, and likewise b
     * @param depth the number of rows of the matrix
     */
    void addPatch(float[] matrix, int a, int b, int stride, int depth, float[] patch);

    /** Adds some rows of a row-major matrix, each times its weight, to a sum. The stride is a multiple of 32. */
    void combineRows(float[] matrix, int stride, float[] weights, int from, int to, float[] sum);

    /** Writes eight partial sums of the product of a vector with each of some rows of a row-major matrix. The stride is a multiple of 16. */
    void dotRows(float[] matrix, int stride, float[] vector, int from, int to, float[] lanes);
}
