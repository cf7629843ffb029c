package org.beamwright.formats.matrad;

import java.nio.file.Path;
import java.util.Optional;
import org.beamwright.core.InputException;
import us.hebi.matlab.mat.types.Array;
import us.hebi.matlab.mat.types.Cell;
import us.hebi.matlab.mat.types.Char;
import us.hebi.matlab.mat.types.Matrix;
import us.hebi.matlab.mat.types.Sparse;
import us.hebi.matlab.mat.types.Struct;

/** A value in a MATLAB file that knows its name, such as "ct.resolution.x", so that every refusal can point at it. */
record MatValue(Path file, String name, Array array) {
    Optional<MatValue> optional(String field) {
        if (!(array instanceof Struct struct) || struct.getNumElements() != 1) {
            throw error("must be one struct");
        }
        return struct.getFieldNames().contains(field)
                ? Optional.of(new MatValue(file, name + "." + field, struct.get(field)))
                        .filter(value -> value.size() > 0)
                : Optional.empty();
    }

    MatValue field(String field) {
        return optional(field).orElseThrow(() -> error("has no field " + field));
    }

    MatValue cell(int row, int column) {
        if (array instanceof Cell cell && cell.getNumDimensions() == 2 && column < cell.getNumCols()) {
            return new MatValue(file, name + "{" + (row + 1) + "," + (column + 1) + "}", cell.get(row, column));
        }
        throw error("must be a cell array of at least " + (column + 1) + " columns");
    }

    /** matRad keeps a cell for each CT scenario, and its older files keep the value itself. */
    MatValue firstScenario() {
        return array instanceof Cell cell && size() > 0 ? new MatValue(file, name + "{1}", cell.get(0)) : this;
    }

    int scenarios() {
        return array instanceof Cell ? size() : 1;
    }

    int size() {
        return array.getNumElements();
    }

    /** Returns the size along a dimension, counted from 0. MATLAB leaves out trailing ones. */
    int size(int dimension) {
        return dimension < array.getNumDimensions() ? array.getDimensions()[dimension] : 1;
    }

    String text() {
        if (array instanceof Char text && size(0) <= 1) {
            return text.asCharSequence().toString().strip();
        }
        throw error("must be text in single quotes");
    }

    double number() {
        if (size() != 1) {
            throw error("must be one number");
        }
        return number(0);
    }

    /** Returns a finite element, counted from 0 down the columns. */
    double number(int index) {
        if (!(array instanceof Matrix matrix) || matrix.isComplex()) {
            throw error("must hold real numbers");
        }
        double value = matrix.getDouble(index);
        if (!Double.isFinite(value)) {
            throw error("holds " + value + " at element " + (index + 1));
        }
        return value;
    }

    Sparse sparse() {
        if (array instanceof Sparse sparse && !sparse.isComplex()) {
            return sparse;
        }
        throw error("must be a real sparse matrix");
    }

    InputException error(String cause) {
        return new InputException(file + ": " + name + " " + cause + "; mend it in matRad and save the file again");
    }
}
