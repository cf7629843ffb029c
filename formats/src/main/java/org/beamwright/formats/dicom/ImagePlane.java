package org.beamwright.formats.dicom;

import java.util.Arrays;
import java.util.Optional;
import org.beamwright.core.geometry.Grid;
import org.beamwright.core.geometry.PatientPosition;
import org.beamwright.core.geometry.Vec3;
import org.beamwright.formats.dicom.codec.DataSet;
import org.beamwright.formats.dicom.codec.Limits;
import org.beamwright.formats.dicom.codec.Tag;
import org.beamwright.formats.text.Decimals;

/** Where an axial image's pixels lie, and their rearrangement along the patient's x and y axes. */
final class ImagePlane {
    /** No coordinate of a patient is further from the origin. */
    static final double MAX_COORDINATE_MM = 100_000;

    private static final double MAX_WIDTH_MM = 2000;
    /** Cosines are often written to four decimals; this is 0.06 degrees. */
    private static final double COSINE_TOLERANCE = 1e-3;

    private final Vec3 firstMm;
    private final Vec3 alongRow;
    private final Vec3 downColumn;
    private final double rowStepMm;
    private final double columnStepMm;
    private final int rows;
    private final int columns;
    private final Grid aligned;

    ImagePlane(DataSet image) {
        double[] position = image.numbers(Tag.IMAGE_POSITION_PATIENT, 3);
        double[] cosines = image.numbers(Tag.IMAGE_ORIENTATION_PATIENT, 6);
        double[] spacing = image.numbers(Tag.PIXEL_SPACING, 2);
        firstMm = new Vec3(position[0], position[1], position[2]);
        alongRow = new Vec3(cosines[0], cosines[1], cosines[2]);
        downColumn = new Vec3(cosines[3], cosines[4], cosines[5]);
        rowStepMm = spacing[0];
        columnStepMm = spacing[1];
        rows = image.integer(Tag.ROWS);
        columns = image.integer(Tag.COLUMNS);
        check(image);
        aligned = alignedGrid();
        if (16.0 * aligned.size() > Limits.heldBytes()) {
            throw image.refusal(columns + " x " + rows + " pixels take " + Limits.beyondHeldBytes());
        }
    }

    /** Returns the one-slice grid that {@link #align} fills. */
    Grid grid() {
        return aligned;
    }

    double zMm() {
        return firstMm.z();
    }

    /** Returns +1 if the rows, the columns and the patient's z are right-handed, and otherwise -1. */
    double normalZ() {
        return Math.signum(alongRow.cross(downColumn).z());
    }

    boolean isAlongAxes() {
        return Math.abs(alongRow.x() * alongRow.y()) <= COSINE_TOLERANCE;
    }

    /** Returns the position of a patient who is shown, as is usual, from the foot of the couch. */
    Optional<PatientPosition> usualPosition() {
        return Arrays.stream(PatientPosition.values())
                .filter(p -> p.fromTableTop(new Vec3(1, 0, 0)).dot(alongRow) > 0.9
                        && p.fromTableTop(new Vec3(0, 0, -1)).dot(downColumn) > 0.9)
                .findFirst();
    }

    /** Reorders pixels exactly if they run along the axes. A turned image gives its nearest pixel, and the given value beyond its edge. */
    float[] align(float[] pixels, float beyond) {
        if (alongRow.x() == 1 && downColumn.y() == 1 && aligned.size() == pixels.length) {
            return pixels;
        }
        float[] result = new float[aligned.size()];
        Arrays.fill(result, beyond);
        double columnsPerStep = aligned.spacingMm().x() * alongRow.x() / columnStepMm;
        double rowsPerStep = aligned.spacingMm().x() * downColumn.x() / rowStepMm;
        for (int start = 0; start < result.length; start += aligned.nx()) {
            Vec3 offsetMm = aligned.centreMm(start).minus(firstMm);
            double column = offsetMm.dot(alongRow) / columnStepMm + 0.5;
            double row = offsetMm.dot(downColumn) / rowStepMm + 0.5;
            for (int i = 0; i < aligned.nx(); i++, column += columnsPerStep, row += rowsPerStep) {
                if (column >= 0 && column < columns && row >= 0 && row < rows) {
                    result[start + i] = pixels[((int) row) * columns + (int) column];
                }
            }
        }
        return result;
    }

    private void check(DataSet image) {
        if (!(Math.abs(alongRow.length() - 1) < COSINE_TOLERANCE
                && Math.abs(downColumn.length() - 1) < COSINE_TOLERANCE
                && Math.abs(alongRow.dot(downColumn)) < COSINE_TOLERANCE)) {
            throw image.damage(Tag.IMAGE_ORIENTATION_PATIENT + " is not two unit vectors at right angles");
        }
        double tiltSine = Math.hypot(alongRow.z(), downColumn.z());
        if (tiltSine > COSINE_TOLERANCE) {
            double tiltDeg = Math.toDegrees(Math.asin(Math.min(1, tiltSine)));
            throw image.refusal("its plane is tilted " + Decimals.fixed(tiltDeg, 1) + " degrees from axial ("
                    + (tiltDeg > 45 ? "a coronal or sagittal view" : "a tilted gantry")
                    + "); export axial slices with no tilt");
        }
        if (rows < 1
                || columns < 1
                || Math.min(rowStepMm, columnStepMm) < 0.01
                || Math.max(rows * rowStepMm, columns * columnStepMm) > MAX_WIDTH_MM
                || firstMm.length() > MAX_COORDINATE_MM) {
            throw image.damage("its position, size or pixel spacing is impossible for a patient");
        }
    }

    private Grid alignedGrid() {
        Vec3 acrossMm = alongRow.times(columnStepMm * (columns - 1));
        Vec3 downMm = downColumn.times(rowStepMm * (rows - 1));
        Vec3 centreMm = firstMm.plus(acrossMm.plus(downMm).times(0.5));
        boolean rowsAlongX = Math.abs(alongRow.x()) >= Math.abs(alongRow.y());
        double dxMm = rowsAlongX ? columnStepMm : rowStepMm;
        double dyMm = rowsAlongX ? rowStepMm : columnStepMm;
        int nx = 1 + (int) Math.round((Math.abs(acrossMm.x()) + Math.abs(downMm.x())) / dxMm);
        int ny = 1 + (int) Math.round((Math.abs(acrossMm.y()) + Math.abs(downMm.y())) / dyMm);
        return new Grid(
                nx,
                ny,
                1,
                new Vec3(centreMm.x() - (nx - 1) * dxMm / 2, centreMm.y() - (ny - 1) * dyMm / 2, firstMm.z()),
                new Vec3(dxMm, dyMm, 1));
    }
}
