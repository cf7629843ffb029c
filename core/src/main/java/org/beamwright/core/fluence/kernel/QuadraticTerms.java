package org.beamwright.core.fluence.kernel;

import org.beamwright.core.Internal;

/**
 * Terms of power 2, laid out like the matrix: a tile has as many slots of 32 terms as its busiest row needs.
 *
 * @param start each tile's first slot
 * @param signedRoot the side times the square root of the weight
 */
@Internal
public record QuadraticTerms(int[] start, float[] threshold, float[] signedRoot) {}
