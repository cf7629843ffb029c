package org.beamwright.formats.dicom;

import java.io.ByteArrayOutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.beamwright.core.geometry.PatientPosition;
import org.beamwright.core.geometry.Vec3;
import org.beamwright.formats.dicom.codec.DataSet;
import org.beamwright.formats.dicom.codec.DicomWriter;
import org.beamwright.formats.dicom.codec.Tag;

/** Makes small DICOM cases. The anatomy is fixed in patient coordinates, and each position stores it as a scanner would. */
final class Scan {
    static final String SERIES = "1.2.3.10";
    static final String FRAME = "1.2.3.20";
    static final String STUDY = "1.2.3.30";
    static final String SET = "1.2.3.40";

    /** The direction cosines of each position, as the dose files of pymedphys' orientation tests have them. */
    static final Map<PatientPosition, double[]> COSINES = Map.of(
            PatientPosition.HFS, new double[] {1, 0, 0, 0, 1, 0},
            PatientPosition.HFP, new double[] {-1, 0, 0, 0, -1, 0},
            PatientPosition.FFS, new double[] {-1, 0, 0, 0, 1, 0},
            PatientPosition.FFP, new double[] {1, 0, 0, 0, -1, 0},
            PatientPosition.HFDL, new double[] {0, -1, 0, 1, 0, 0},
            PatientPosition.HFDR, new double[] {0, 1, 0, -1, 0, 0},
            PatientPosition.FFDL, new double[] {0, 1, 0, 1, 0, 0},
            PatientPosition.FFDR, new double[] {0, -1, 0, -1, 0, 0});

    PatientPosition position = PatientPosition.HFS;
    double[] zMm = {-6, -3, 0, 3, 6, 9};
    int nx = 48;
    int ny = 30;
    double dxMm = 2;
    double dyMm = 2.5;
    ToDoubleFunction<Vec3> hounsfield = Scan::anatomy;
    final List<DataSet> definitions = new ArrayList<>();
    final List<DataSet> holders = new ArrayList<>();
    final List<DataSet> observations = new ArrayList<>();

    /** Water of 72 x 50 mm with bone off its centre along every axis. */
    static double anatomy(Vec3 p) {
        if (p.x() > 10 && p.x() < 24 && p.y() > -20 && p.y() < -5 && p.z() > 1) {
            return 1500;
        }
        return p.x() > -32 && p.x() < 40 && p.y() > -25 && p.y() < 25 ? 0 : -1000;
    }

    static double[] rectangle(double x1, double x2, double y1, double y2) {
        return new double[] {x1, y1, x2, y1, x2, y2, x1, y2};
    }

    static DataSet contour(double zMm, double... xy) {
        double[] xyz = new double[xy.length / 2 * 3];
        Arrays.setAll(xyz, n -> n % 3 == 2 ? zMm : xy[n / 3 * 2 + n % 3]);
        return new DataSet()
                .put(Tag.CONTOUR_GEOMETRIC_TYPE, xy.length == 2 ? "POINT" : "CLOSED_PLANAR")
                .put(Tag.NUMBER_OF_CONTOUR_POINTS, xy.length / 2.0)
                .put(Tag.CONTOUR_DATA, xyz);
    }

    static DataSet[] prism(double[] xy, double... zMm) {
        return Arrays.stream(zMm).mapToObj(z -> contour(z, xy)).toArray(DataSet[]::new);
    }

    /** Adds a body and a target of 0.5 x 21 x 13 x 9 mm³. */
    Scan withUsualRois() {
        return roi(1, "Body", prism(rectangle(-32, 40, -25, 25), zMm))
                .roi(2, "PTV", prism(new double[] {1, 2, 22, 2, 1, 15}, 0, 3, 6));
    }

    Scan roi(int number, String name, DataSet... contours) {
        definitions.add(new DataSet()
                .put(Tag.ROI_NUMBER, number)
                .put(Tag.ROI_NAME, name)
                .put(Tag.REFERENCED_FRAME_OF_REFERENCE_UID, FRAME));
        holders.add(
                0, new DataSet().put(Tag.REFERENCED_ROI_NUMBER, number).put(Tag.CONTOUR_SEQUENCE, List.of(contours)));
        return this;
    }

    /** Gives an ROI its type and, unless it is NaN, a relative electron density. */
    Scan observed(int number, String type, double electronDensity) {
        DataSet observation =
                new DataSet().put(Tag.REFERENCED_ROI_NUMBER, number).put(Tag.RT_ROI_INTERPRETED_TYPE, type);
        if (!Double.isNaN(electronDensity)) {
            observation.put(
                    Tag.ROI_PHYSICAL_PROPERTIES_SEQUENCE,
                    new DataSet()
                            .put(Tag.ROI_PHYSICAL_PROPERTY, "REL_ELEC_DENSITY")
                            .put(Tag.ROI_PHYSICAL_PROPERTY_VALUE, electronDensity));
        }
        observations.add(observation);
        return this;
    }

    static double[] steps(double firstMm, double stepMm, int count) {
        return IntStream.range(0, count).mapToDouble(n -> firstMm + n * stepMm).toArray();
    }

    DataSet structureSet() {
        DataSet series = new DataSet().put(Tag.SERIES_INSTANCE_UID, SERIES);
        DataSet study = new DataSet().put(Tag.RT_REFERENCED_SERIES_SEQUENCE, series);
        DataSet set = common(DicomKind.RTSTRUCT, SET)
                .put(Tag.STRUCTURE_SET_LABEL, "First")
                .put(
                        Tag.REFERENCED_FRAME_OF_REFERENCE_SEQUENCE,
                        new DataSet()
                                .put(Tag.FRAME_OF_REFERENCE_UID, FRAME)
                                .put(Tag.RT_REFERENCED_STUDY_SEQUENCE, study))
                .put(Tag.STRUCTURE_SET_ROI_SEQUENCE, definitions)
                .put(Tag.ROI_CONTOUR_SEQUENCE, holders);
        return observations.isEmpty() ? set : set.put(Tag.RT_ROI_OBSERVATIONS_SEQUENCE, observations);
    }

    List<DataSet> slices() {
        return IntStream.range(0, zMm.length)
                .mapToObj(n -> slice(n, COSINES.get(position), hounsfield))
                .toList();
    }

    DataSet slice(int n, double[] cosines, ToDoubleFunction<Vec3> stored) {
        return image(common(DicomKind.CT, SERIES + "." + (n + 1)), cosines, new double[] {zMm[n]}, 16, stored)
                .put(Tag.SERIES_INSTANCE_UID, SERIES)
                .put(Tag.INSTANCE_NUMBER, n * 5 % 7)
                .put(Tag.PATIENT_POSITION, position.name())
                .put(Tag.PIXEL_REPRESENTATION, 1)
                .put(Tag.RESCALE_SLOPE, 1)
                .put(Tag.RESCALE_INTERCEPT, 0);
    }

    /** Returns a dose with its frames in the order of the heights. */
    DataSet dose(double[] framesMm, int bits, double stepGy, ToDoubleFunction<Vec3> doseGy) {
        double[] c = COSINES.get(position);
        double normalZ = c[0] * c[4] - c[1] * c[3];
        return image(common(DicomKind.RTDOSE, "1.2.3.50"), c, framesMm, bits, p -> doseGy.applyAsDouble(p) / stepGy)
                .put(Tag.NUMBER_OF_FRAMES, framesMm.length)
                .put(Tag.PIXEL_REPRESENTATION, 0)
                .put(Tag.DOSE_UNITS, "GY")
                .put(Tag.DOSE_SUMMATION_TYPE, "PLAN")
                .put(Tag.DOSE_GRID_SCALING, stepGy)
                .put(
                        Tag.GRID_FRAME_OFFSET_VECTOR,
                        Arrays.stream(framesMm)
                                .map(z -> (z - framesMm[0]) * normalZ)
                                .toArray());
    }

    Path write(Path folder) {
        return write(folder, slices(), definitions.isEmpty() ? List.of() : List.of(structureSet()));
    }

    /** File names are not in the order of position. */
    static Path write(Path folder, List<DataSet> slices, List<DataSet> sets) {
        folder.toFile().mkdirs();
        for (int n = 0; n < slices.size(); n++) {
            DicomWriter.write(slices.get(n), folder.resolve("ct" + n % 3 + "-" + n + ".dcm"));
        }
        for (int n = 0; n < sets.size(); n++) {
            DicomWriter.write(sets.get(n), folder.resolve("rs" + n + ".dcm"));
        }
        return folder;
    }

    static DicomCase read(Path path) {
        return DicomCaseReader.read(path, DicomOptions.defaults());
    }

    static double volumeCc(DicomCase read, String name) {
        return read.patient()
                .structure(name)
                .orElseThrow()
                .volumeCc(read.patient().grid());
    }

    static double densityAt(DicomCase read, double xMm, double yMm, double zMm) {
        int voxel = read.patient().grid().voxelAt(new Vec3(xMm, yMm, zMm));
        return voxel < 0 ? 0 : read.patient().density()[voxel];
    }

    static DataSet common(DicomKind kind, String uid) {
        return new DataSet()
                .put(Tag.SPECIFIC_CHARACTER_SET, "ISO_IR 192")
                .put(Tag.SOP_CLASS_UID, kind.sopClassUid())
                .put(Tag.SOP_INSTANCE_UID, uid)
                .put(Tag.MODALITY, kind.name())
                .put(Tag.PATIENT_NAME, "Müller^Zoë")
                .put(Tag.PATIENT_ID, "P1")
                .put(Tag.STUDY_INSTANCE_UID, STUDY)
                .put(Tag.FRAME_OF_REFERENCE_UID, FRAME);
    }

    private DataSet image(DataSet data, double[] c, double[] framesMm, int bits, ToDoubleFunction<Vec3> stored) {
        boolean rowsAlongX = Math.abs(c[0]) > 0.7;
        int columns = rowsAlongX ? nx : ny;
        int rows = rowsAlongX ? ny : nx;
        Vec3 acrossMm = new Vec3(c[0], c[1], 0).times(rowsAlongX ? dxMm : dyMm);
        Vec3 downMm = new Vec3(c[3], c[4], 0).times(rowsAlongX ? dyMm : dxMm);
        Vec3 firstMm = acrossMm.times((1 - columns) / 2.0).plus(downMm.times((1 - rows) / 2.0));
        ByteArrayOutputStream pixels = new ByteArrayOutputStream();
        for (double z : framesMm) {
            for (int n = 0; n < rows * columns; n++) {
                int row = n / columns;
                long value = Math.round(stored.applyAsDouble(firstMm.plus(acrossMm.times(n % columns))
                        .plus(downMm.times(row))
                        .plus(new Vec3(0, 0, z))));
                for (int shift = 0; shift < bits; shift += 8) {
                    pixels.write((int) (value >> shift));
                }
            }
        }
        return data.put(Tag.IMAGE_POSITION_PATIENT, firstMm.x(), firstMm.y(), framesMm[0])
                .put(Tag.IMAGE_ORIENTATION_PATIENT, c)
                .put(Tag.PIXEL_SPACING, downMm.length(), acrossMm.length())
                .put(Tag.ROWS, rows)
                .put(Tag.COLUMNS, columns)
                .put(Tag.SAMPLES_PER_PIXEL, 1)
                .put(Tag.PHOTOMETRIC_INTERPRETATION, "MONOCHROME2")
                .put(Tag.BITS_ALLOCATED, bits)
                .put(Tag.BITS_STORED, bits)
                .put(Tag.HIGH_BIT, bits - 1)
                .put(Tag.PIXEL_DATA, pixels.toByteArray());
    }
}
