package org.beamwright.formats.problem;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.beamwright.core.InputException;
import org.beamwright.core.fluence.SparseRows;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.format.Mat5Serializable;
import us.hebi.matlab.mat.format.Mat5Type;
import us.hebi.matlab.mat.format.Mat5WriteUtil;
import us.hebi.matlab.mat.types.AbstractArray;
import us.hebi.matlab.mat.types.MatlabType;
import us.hebi.matlab.mat.types.Sink;

/** Writes a matrix as MATLAB's compressed columns. The library reads sparse matrices but cannot make one. */
final class SparseArray extends AbstractArray implements Mat5Serializable, Mat5Serializable.Mat5Attributes {
    /** A variable of a version 5 file holds 2 GB, and an entry takes 12 bytes. */
    private static final int MAX_ENTRIES = 170_000_000;

    private final int[] start;
    private final int[] row;
    private final float[] value;

    SparseArray(SparseRows matrix) {
        super(Mat5.dims(matrix.rows(), matrix.columns()));
        int entries = matrix.start()[matrix.rows()];
        if (entries > MAX_ENTRIES) {
            throw new InputException("the problem has " + entries + " matrix entries and a MATLAB file holds "
                    + MAX_ENTRIES + "; use larger beamlets or leave out --export-problem");
        }
        start = new int[matrix.columns() + 1];
        for (int entry = 0; entry < entries; entry++) {
            start[matrix.column()[entry] + 1]++;
        }
        Arrays.parallelPrefix(start, Integer::sum);
        // MATLAB wants room for at least one entry.
        row = new int[Math.max(1, entries)];
        value = new float[row.length];
        int[] next = start.clone();
        for (int i = 0; i < matrix.rows(); i++) {
            for (int entry = matrix.start()[i]; entry < matrix.start()[i + 1]; entry++) {
                int at = next[matrix.column()[entry]]++;
                row[at] = i;
                value[at] = matrix.value()[entry];
            }
        }
    }

    @Override
    public int getMat5Size(String name) {
        return Mat5.MATRIX_TAG_SIZE
                + Mat5WriteUtil.computeArrayHeaderSize(name, this)
                + Mat5Type.Int32.computeSerializedSize(row.length)
                + Mat5Type.Int32.computeSerializedSize(start.length)
                + Mat5Type.Double.computeSerializedSize(value.length);
    }

    @Override
    public void writeMat5(String name, boolean isGlobal, Sink sink) throws IOException {
        Mat5WriteUtil.writeMatrixTag(name, this, sink);
        Mat5WriteUtil.writeArrayHeader(name, isGlobal, this, sink);
        for (int[] indices : List.of(row, start)) {
            Mat5Type.Int32.writeTag(indices.length, sink);
            sink.writeInts(indices, 0, indices.length);
            Mat5Type.Int32.writePadding(indices.length, sink);
        }
        Mat5Type.Double.writeTag(value.length, sink);
        double[] buffer = new double[8192];
        for (int from = 0; from < value.length; from += buffer.length) {
            int count = Math.min(buffer.length, value.length - from);
            for (int i = 0; i < count; i++) {
                buffer[i] = value[from + i];
            }
            sink.writeDoubles(buffer, 0, count);
        }
    }

    @Override
    public MatlabType getType() {
        return MatlabType.Sparse;
    }

    @Override
    public int getNzMax() {
        return row.length;
    }

    @Override
    public boolean isLogical() {
        return false;
    }

    @Override
    public boolean isComplex() {
        return false;
    }

    @Override
    public void close() {}

    @Override
    protected int subHashCode() {
        return Arrays.hashCode(value);
    }

    @Override
    protected boolean subEqualsGuaranteedSameClass(Object other) {
        SparseArray that = (SparseArray) other;
        return Arrays.equals(start, that.start) && Arrays.equals(row, that.row) && Arrays.equals(value, that.value);
    }
}
