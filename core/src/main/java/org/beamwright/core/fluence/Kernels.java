package org.beamwright.core.fluence;

/**
 * The inner loops. Each works lane by lane on blocks of 16 and leaves sums across lanes to scalar code, so the vector
 * version gives the same bits at every vector width, compiled or interpreted.
 */
interface Kernels {
    Kernels CHOSEN = KernelChoice.kernels();

    int DOUBLE_LANES = Tiles.HEIGHT / 2;

    /** Adds one tile's share of A x to z. */
    void addDose(Panel panel, int tile, float[] x, float[] z);

    void addDose(Panel panel, int tile, double[] x, double[] z);

    /** Adds one tile's share of the transposed product to 16 partial sums for each column. */
    void addGradient(Panel panel, int tile, float[] y, float[] lanes);

    /** As above with eight partial sums for each column, and optionally with the entries squared. */
    void addGradient(Panel panel, int tile, double[] y, boolean squared, double[] lanes);

    /**
     * Replaces one tile's doses by the slopes of its quadratic penalties, and writes their 16 costs.
     *
     * @return whether any slope is not zero
     */
    boolean penalise(QuadraticTerms terms, int tile, float[] z, float[] cost);

    /** Returns the dot product of ranges whose length is a multiple of 16. */
    float dot(float[] a, float[] b, int length);

    /** Adds factor * addend to sum over a length that is a multiple of 16. */
    void addScaled(float[] sum, float factor, float[] addend, int length);

    /** Writes the entrywise product of arrays whose length is a multiple of 16. */
    void multiply(float[] a, float[] b, float[] product);
}
