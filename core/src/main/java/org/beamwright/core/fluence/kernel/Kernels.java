package org.beamwright.core.fluence.kernel;

import org.beamwright.core.Internal;

/**
 * The inner loops. Each works lane by lane on blocks of 16 and leaves sums across lanes to scalar code, so the vector
 * version gives the same bits at every vector width, compiled or interpreted.
 */
@Internal
public interface Kernels {
    int LANES = Tiles.WORDS;
    int DOUBLE_LANES = LANES / 2;
    int PATCH_ROWS = 4;
    int PATCH_COLUMNS = 32;

    /** Adds one tile's share of A x to its own 32 doses. */
    void addDose(Panel panel, int tile, float[] x, float[] z);

    /** Adds one tile's share of A x to its place among all doses. */
    void addDose(Panel panel, int tile, double[] x, double[] z);

    /** Adds one tile's share of the transposed product to 16 partial sums for each column; y is the tile's own 32. */
    void addGradient(Panel panel, int tile, float[] y, float[] lanes);

    /** As above with all of y, eight partial sums for each column, and optionally the entries squared. */
    void addGradient(Panel panel, int tile, double[] y, boolean squared, double[] lanes);

    /**
     * Replaces one tile's 32 doses by the slopes of its quadratic penalties, and writes 16 partial sums of their costs.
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

    /** Writes the entrywise product of arrays whose length is a multiple of 16. */
    void multiply(float[] a, float[] b, float[] product);

    /** Writes max(0, from - reach * direction), for arrays whose length is a multiple of 16. */
    void descend(float[] from, float reach, float[] direction, float[] to);

    /** Writes 1 where x is positive or the gradient negative and 0 elsewhere, for a multiple of 16. */
    void markFree(float[] x, float[] gradient, float[] free);

    /** Writes 32 entries, from the given column on, of the weighted sum of a row-major matrix's rows. */
    void combineRows(float[] matrix, int stride, float[] weights, int column, float[] sum);
}
