package org.beamwright.core.fluence.kernel;

import org.beamwright.core.Internal;

/**
 * Terms of power 2, laid out like the matrix: a tile has as many slots of 32 terms as its busiest row needs.
 *
 * @param start each tile's first slot
 */
@Internal
public record QuadraticTerms(int[] start, float[] side, float[] threshold, float[] weight) {}
