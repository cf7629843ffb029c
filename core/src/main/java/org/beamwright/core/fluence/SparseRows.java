package org.beamwright.core.fluence;

/**
 * A sparse matrix by rows, the form in which matrices reach and leave the solvers.
 *
 * @param start where each row begins in the other two arrays, and last where they end
 * @param column ascending within a row
 */
public record SparseRows(int columns, int[] start, int[] column, float[] value) {
    public int rows() {
        return start.length - 1;
    }
}
