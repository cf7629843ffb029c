package org.beamwright.formats.dicom;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.beamwright.formats.dicom.Scan.contour;
import static org.beamwright.formats.dicom.Scan.prism;
import static org.beamwright.formats.dicom.Scan.rectangle;
import static org.beamwright.formats.dicom.Scan.volumeCc;

import java.awt.geom.Path2D;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.beamwright.core.geometry.Grid;
import org.beamwright.core.geometry.Vec3;
import org.beamwright.core.patient.Outline;
import org.beamwright.core.patient.Structure;
import org.beamwright.formats.contours.MaskTracer;
import org.beamwright.formats.contours.Roi;
import org.beamwright.formats.dicom.codec.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ContoursTest {
    private static final double[] SQUARE = rectangle(0.3, 20.3, -10.1, 9.9);

    @TempDir
    Path temp;

    private final Scan scan = new Scan().withUsualRois();

    @Test
    void holesKeyholesAndIslandsAreFilledEvenOdd() {
        scan.roi(
                        3,
                        "Nested",
                        contour(0, SQUARE),
                        contour(0.1, rectangle(5, 15, -5, 5)),
                        contour(0, rectangle(9, 11, -1, 1)),
                        contour(0, rectangle(-20, -15, 0, 4)))
                .roi(
                        4,
                        "Keyhole",
                        contour(0, 0, 0, 20, 0, 20, 20, 0, 20, 0, 10, 5, 10, 5, 15, 15, 15, 15, 5, 5, 5, 5, 10, 0, 10))
                .roi(
                        5,
                        "Twice",
                        contour(0, SQUARE),
                        contour(0, 20.3, 9.9, 20.3, -10.1, 0.3, -10.1, 0.3, 9.9, 20.3, 9.9))
                .roi(
                        6,
                        "Wall",
                        contour(0, rectangle(-20, 20, -20, 20)),
                        contour(0, rectangle(-19.8, 19.8, -19.8, 19.8)))
                .roi(7, "Halves", contour(0, 0, 0, 10, 0, 10, 10), contour(0, 0, 0, 0, 10, 10, 10));
        DicomCase read = Scan.read(scan.write(temp));

        assertThat(volumeCc(read, "Nested")).isCloseTo((400 - 100 + 4 + 20) * 0.003, within(1e-5));
        assertThat(volumeCc(read, "Keyhole")).isCloseTo(300 * 0.003, within(1e-5));
        assertThat(volumeCc(read, "Wall")).isCloseTo((1600 - 39.6 * 39.6) * 0.003, within(1e-5));
        assertThat(volumeCc(read, "Halves")).isCloseTo(100 * 0.003, within(1e-5));
        assertThat(read.warnings()).singleElement().asString().contains("Twice", "repeats an outline");
        assertThat(volumeCc(read, "Twice")).isCloseTo(400 * 0.003, within(1e-5));
    }

    @Test
    void contoursGoToTheNearestSliceAndThoseBeyondTheEndsAreReported() {
        scan.roi(3, "Off", prism(SQUARE, -7.4, -3.2, 1.2))
                .roi(4, "Beyond", prism(SQUARE, 6, 9, 10.6, 15))
                .roi(5, "Sparse", prism(SQUARE, -6, 0, 6));
        DicomCase read = Scan.read(scan.write(temp));

        assertThat(volumeCc(read, "Off")).isCloseTo(3.6, within(1e-5));
        assertThat(read.patient()
                        .structure("Off")
                        .orElseThrow()
                        .centroidMm(read.patient().grid())
                        .z())
                .isCloseTo(-3, within(1e-6));
        assertThat(volumeCc(read, "Beyond")).isCloseTo(2.4, within(1e-5));
        assertThat(read.warnings())
                .satisfiesExactly(
                        line -> assertThat(line).contains("Dropped 2 of the 4", "Beyond"),
                        line -> assertThat(line).contains("Sparse", "only every 6 mm"));
    }

    @Test
    void contoursFinerThanTheSlicesKeepTheirOwnPlanes() {
        scan.roi(
                3,
                "Fine",
                prism(SQUARE, IntStream.range(0, 20).mapToDouble(n -> 0.2 * n).toArray()));

        assertThat(volumeCc(Scan.read(scan.write(temp)), "Fine")).isCloseTo(1.6, within(1e-5));
    }

    @Test
    void whatHasNoVolumeIsSkippedWithAWarning() {
        scan.roi(7, "Marker", contour(0, 1, 1))
                .roi(30, "Empty")
                .roi(
                        32,
                        "Tilted",
                        contour(0, SQUARE),
                        contour(3, SQUARE).put(Tag.CONTOUR_DATA, 0, 0, 3, 9, 0, 3, 9, 9, 5, 0, 9, 5))
                .roi(31, "Flat", contour(0, 0, 0, 5, 5, 9, 9))
                .roi(12, "Frayed", contour(0, SQUARE), contour(3, 0, 0, 5, 5))
                .roi(5, "PTV", prism(SQUARE, 0));
        DicomCase read = Scan.read(scan.write(temp));

        assertThat(read.patient().structures())
                .extracting(Structure::name)
                .containsExactly("Body", "PTV", "PTV", "Frayed");
        assertThat(read.outlines()).extracting(Outline::name).containsExactly("Body", "PTV", "PTV", "Frayed");
        assertThat(read.patient().structures().get(2).volumeCc(read.patient().grid()))
                .isCloseTo(1.2, within(1e-5));
        assertThat(String.join("\n", read.warnings())).contains("Marker", "Empty", "Flat", "Frayed", "Tilted");
    }

    @Test
    void aStructureSmallerThanAVoxelKeepsItsVolume() {
        scan.roi(3, "Seed", contour(3, rectangle(2.6, 3.4, 1, 1.5)));

        assertThat(volumeCc(Scan.read(scan.write(temp)), "Seed")).isCloseTo(0.8 * 0.5 * 3 / 1000, within(1e-9));
    }

    @Test
    void withoutACtThePlanesGiveTheThicknessAndIslandsStayApart() {
        Scan alone = new Scan().roi(1, "Two", prism(SQUARE, 0, 2, 4, 10, 12)).roi(2, "One", prism(SQUARE, 2));
        DicomCase read = Scan.read(
                Scan.write(temp, List.of(), List.of(alone.structureSet())).resolve("rs0.dcm"));

        assertThat(read.study()).isEmpty();
        assertThat(volumeCc(read, "Two")).isCloseTo(4, within(1e-5));
        assertThat(volumeCc(read, "One")).isCloseTo(0.8, within(1e-5));
    }

    @Test
    void sharesAgreeWithJava2dOnTangledPolygonsThatOverhangTheGrid() {
        Random random = new Random(1);
        Grid grid = new Grid(8, 6, 1, new Vec3(1, 1.5, 0), new Vec3(2, 3, 1));
        for (int trial = 0; trial < 20; trial++) {
            double[] polygon = random.doubles(2L * (3 + trial / 2), -3, 21).toArray();
            Path2D path = new Path2D.Double(Path2D.WIND_EVEN_ODD);
            path.moveTo(polygon[0], polygon[1]);
            IntStream.range(1, polygon.length / 2).forEach(n -> path.lineTo(polygon[2 * n], polygon[2 * n + 1]));
            float[] shares = shares(grid, List.of(polygon));
            for (int cell = 0; cell < grid.size(); cell++) {
                Vec3 c = grid.centreMm(cell);
                long hits = IntStream.range(0, 1600)
                        .filter(n -> path.contains(
                                c.x() + (n % 40 - 19.5) / 20, c.y() + (Math.floorDiv(n, 40) - 19.5) * 0.075))
                        .count();
                assertThat(shares[cell]).isCloseTo(hits / 1600f, within(0.04f));
            }
        }
    }

    @Test
    void aTracedMaskFillsBackExactly() {
        Random random = new Random(2);
        Grid grid = new Grid(13, 9, 1, new Vec3(-4, 7, 0), new Vec3(2, 3, 1));
        for (int trial = 0; trial < 50; trial++) {
            BitSet mask = new BitSet();
            float[] expected = new float[grid.size()];
            random.ints(5 + 5 * trial, 0, grid.size()).forEach(mask::set);
            mask.stream().forEach(cell -> expected[cell] = 1);

            assertThat(shares(grid, MaskTracer.trace(grid, mask))).isEqualTo(expected);
        }
    }

    private static float[] shares(Grid grid, List<double[]> polygons) {
        Structure filled = new Roi("", "", List.of(new Roi.Slab(-0.5, 0.5, polygons))).on(grid);
        float[] shares = new float[grid.size()];
        IntStream.range(0, filled.voxels().length).forEach(n -> shares[filled.voxels()[n]] = filled.occupancy()[n]);
        return shares;
    }
}
