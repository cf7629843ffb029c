package org.beamwright.formats.dicom;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.beamwright.formats.dicom.Scan.contour;
import static org.beamwright.formats.dicom.Scan.prism;
import static org.beamwright.formats.dicom.Scan.rectangle;
import static org.beamwright.formats.dicom.Scan.steps;
import static org.beamwright.formats.dicom.Scan.volumeCc;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.beamwright.core.geometry.Grid;
import org.beamwright.core.geometry.Vec3;
import org.beamwright.formats.dicom.codec.DataSet;
import org.beamwright.formats.dicom.codec.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Solids of known volume, drawn at any spacing and lean, and read with and without their CT. */
class ThicknessTest {
    private static final int SETS = Integer.getInteger("beamwright.sets", 40);
    private static final int SHAPES_EACH = 5;
    private static final int CORNERS = 24;
    private static final double[] SQUARE = rectangle(0, 10, 0, 10);

    @TempDir
    Path temp;

    private record Shape(String description, List<DataSet> contours, double volumeCc) {}

    @Test
    void randomSpacingsLeansAndIslandsKeepTheirVolumes() {
        double[] worstPercent = new double[2];
        List<String> missed = new ArrayList<>();
        for (int seed = 0; seed < SETS; seed++) {
            Random random = new Random(7919L * seed + 1);
            double sliceMm = new double[] {1, 1.25, 2, 2.5, 3, 5}[random.nextInt(6)];
            double leanDeg = random.nextBoolean() ? 0 : 3 * random.nextDouble();
            Scan scan = coarseScan(sliceMm, (int) Math.min(150, 300 / sliceMm));
            List<Shape> shapes = Stream.generate(() -> shape(random, scan.zMm, leanDeg))
                    .limit(SHAPES_EACH)
                    .toList();
            IntStream.range(0, SHAPES_EACH)
                    .forEach(
                            n -> scan.roi(2 + n, "S" + n, shapes.get(n).contours.toArray(DataSet[]::new)));
            List<DicomCase> reads = withAndWithoutCt(scan, temp.resolve("set" + seed));
            for (int way = 0; way < 2; way++) {
                for (int n = 0; n < SHAPES_EACH; n++) {
                    double percent = 100 * Math.abs(volumeCc(reads.get(way), "S" + n) / shapes.get(n).volumeCc - 1);
                    if (!(percent < 2)) {
                        missed.add(String.format(
                                "%.1f %% at seed %d, way %d, %s mm slices, lean %.1f: %s",
                                percent, seed, way, sliceMm, leanDeg, shapes.get(n).description));
                    }
                    worstPercent[way] = Math.max(worstPercent[way], percent);
                }
            }
        }
        System.out.printf(
                "Worst volume error of %d shapes: %.2f %% with the CT, %.2f %% without%n",
                SETS * SHAPES_EACH, worstPercent[0], worstPercent[1]);
        assertThat(missed).isEmpty();
    }

    /** Draws one to three islands, each a cylinder, a tube or an ellipsoid, with a contour in the middle of each of its slabs. */
    private static Shape shape(Random random, double[] slicesMm, double leanDeg) {
        double sliceMm = slicesMm[1] - slicesMm[0];
        int kind = random.nextInt(5);
        double stepMm = switch (kind) {
            case 0 -> sliceMm;
            case 1 -> 2 * sliceMm;
            case 2 -> sliceMm / 2;
            default -> 0.5 + 6 * random.nextDouble();
        };
        double zMm = slicesMm[(int) (12 / sliceMm)] + (kind > 2 ? sliceMm * random.nextDouble() : 0);
        double turn = 2 * Math.PI * random.nextDouble();
        Vec3 slope = new Vec3(Math.cos(turn), Math.sin(turn), 0).times(Math.tan(Math.toRadians(leanDeg)));
        List<DataSet> contours = new ArrayList<>();
        StringBuilder description = new StringBuilder("steps of " + stepMm);
        double volumeMm3 = 0;
        int missing = 0;
        for (int islands = 1 + random.nextInt(3), island = 0; island < islands; island++) {
            // One contour alone says nothing of its thickness, so it can only be of a slice or follow a longer island.
            int count = (kind == 0 || island > 0 ? 1 : 4) + random.nextInt(7);
            if (zMm + count * stepMm > slicesMm[slicesMm.length - 1] - 5) {
                break;
            }
            double radiusMm = 4 + 10 * random.nextDouble();
            Vec3 centreMm = new Vec3(20 * random.nextDouble() - 10, 10 * random.nextDouble() - 5, 0);
            boolean round = count >= 6 && random.nextBoolean();
            boolean hollow = !round && random.nextInt(3) == 0;
            for (int n = 0; n < count; n++) {
                double height = (2.0 * n + 1) / count - 1;
                contours.add(ring(
                        centreMm,
                        round ? radiusMm * Math.sqrt(1 - height * height) : radiusMm,
                        zMm + n * stepMm,
                        slope));
                if (hollow) {
                    contours.add(
                            ring(centreMm.plus(new Vec3(radiusMm / 3, 0, 0)), radiusMm / 2, zMm + n * stepMm, slope));
                }
            }
            volumeMm3 += CORNERS
                    / 2.0
                    * Math.sin(2 * Math.PI / CORNERS)
                    * radiusMm
                    * radiusMm
                    * count
                    * stepMm
                    * (round ? 2 / 3.0 : hollow ? 0.75 : 1);
            // Single contours at like distances are what a solid on every other slice looks like, so the second gap is
            // wider.
            missing = island == 1 && count == 1 ? missing + 1 + random.nextInt(3) : 1 + random.nextInt(4);
            description
                    .append(", ")
                    .append(count)
                    .append(" drawn, ")
                    .append(missing)
                    .append(" missing");
            zMm += (count + missing) * stepMm;
        }
        return new Shape(description.toString(), contours, volumeMm3 / 1000);
    }

    private static DataSet ring(Vec3 centreMm, double radiusMm, double zMm, Vec3 slope) {
        double[] xyz = IntStream.range(0, CORNERS)
                .mapToObj(n -> centreMm.plus(
                        new Vec3(Math.cos(2 * Math.PI * n / CORNERS), Math.sin(2 * Math.PI * n / CORNERS), 0)
                                .times(radiusMm)))
                .flatMapToDouble(p -> DoubleStream.of(p.x(), p.y(), zMm + p.dot(slope)))
                .map(mm -> Math.rint(1000 * mm) / 1000)
                .toArray();
        return contour(zMm, new double[2 * CORNERS]).put(Tag.CONTOUR_DATA, xyz);
    }

    @Test
    void singleContoursApartStayOneSliceThickAndEvenOnesAreASolid() {
        Scan scan = coarseScan(3, 16)
                .roi(2, "Nodes", prism(SQUARE, 3, 30))
                .roi(3, "Clips", prism(SQUARE, 6, 15, 27))
                .roi(4, "Pair", prism(SQUARE, 6, 12))
                .roi(5, "Alternate", prism(SQUARE, 6, 12, 18))
                .roi(6, "Third", prism(SQUARE, 6, 15, 24, 33))
                .roi(7, "Missing", prism(SQUARE, 3, 6, 9, 15, 18))
                .roi(8, "Scattered", contour(6, SQUARE), contour(12, rectangle(-20, -10, 0, 10)), contour(18, SQUARE))
                .roi(9, "Rounded", prism(SQUARE, 5, 6.3, 7.5, 8.8, 10, 11.3, 12.5, 13.8, 15))
                .roi(10, "Uneven", prism(SQUARE, 5, 9, 13.7, 17.1, 22.3, 26.3))
                .roi(11, "Jittered", prism(SQUARE, 2.8, 6.3, 8.9, 12.2, 17.7, 21.1));
        Map<String, Double> lengthsMm = Map.of(
                "Nodes",
                6.0,
                "Clips",
                9.0,
                "Pair",
                6.0,
                "Alternate",
                18.0,
                "Third",
                36.0,
                "Missing",
                15.0,
                "Scattered",
                9.0,
                "Rounded",
                11.25,
                "Uneven",
                25.3,
                "Jittered",
                18.0);
        for (DicomCase read : withAndWithoutCt(scan, temp)) {
            lengthsMm.forEach((name, lengthMm) ->
                    assertThat(volumeCc(read, name)).as(name).isCloseTo(lengthMm / 10, withinPercentage(0.1)));
            assertThat(String.join("\n", read.warnings()))
                    .contains("\"Alternate\" has contours only every 6 mm", "\"Missing\" has no contour on 1");
        }
    }

    @Test
    void unevenSlicesGiveTheSameVolumesWithoutTheirCt() {
        Scan scan = new Scan();
        scan.zMm = new double[] {-15, -10, -5, 0, 2, 4, 6, 8, 13, 18, 23};
        scan.roi(1, "Body", prism(rectangle(-32, 40, -25, 25), scan.zMm))
                .roi(2, "Across", prism(SQUARE, -5, 0, 2))
                .roi(3, "Thick", prism(SQUARE, 18))
                .roi(4, "Apart", prism(SQUARE, 0, 4));
        for (DicomCase read : withAndWithoutCt(scan, temp)) {
            assertThat(volumeCc(read, "Across")).isCloseTo(1.05, within(1e-4));
            assertThat(volumeCc(read, "Thick")).isCloseTo(0.5, within(1e-4));
            assertThat(volumeCc(read, "Apart")).isCloseTo(0.55, within(1e-4));
        }
    }

    @Test
    void aLeaningSlabStaysWhereItWasDrawn() {
        Vec3 slope = new Vec3(0.05, 0, 0);
        Scan scan = coarseScan(3, 16)
                .roi(
                        2,
                        "Two",
                        DoubleStream.of(18, 21, 24)
                                .boxed()
                                .flatMap(z -> Stream.of(
                                        ring(new Vec3(-25, 0, 0), 5, z, slope), ring(new Vec3(25, 0, 0), 5, z, slope)))
                                .toArray(DataSet[]::new));
        Grid left = new Grid(20, 20, 80, new Vec3(15.5, -9.5, 0.25), new Vec3(1, 1, 0.5));
        assertThat(Scan.read(scan.write(temp))
                        .outlines()
                        .get(1)
                        .on(left)
                        .centroidMm(left)
                        .z())
                .isCloseTo(21 + 0.05 * 25, within(0.02));
    }

    @Test
    void crossingOutlinesAreJoinedButHolesAndXorStay() {
        double[] first = rectangle(-20, 0, -10, 10);
        double[] second = rectangle(-10, 10, -5, 15);
        Scan scan = coarseScan(3, 3)
                .roi(2, "Union", contour(3, first), contour(3, second))
                .roi(
                        3,
                        "Xor",
                        contour(3, first).put(Tag.CONTOUR_GEOMETRIC_TYPE, "CLOSEDPLANAR_XOR"),
                        contour(3, second).put(Tag.CONTOUR_GEOMETRIC_TYPE, "CLOSEDPLANAR_XOR"))
                .roi(
                        4,
                        "Holed",
                        contour(3, first),
                        contour(3, second),
                        contour(3, rectangle(-18, -14, -8, -4)),
                        contour(3, rectangle(-8, -4, 0, 4)))
                .roi(
                        5,
                        "TwoHoles",
                        contour(3, first),
                        contour(3, rectangle(-16, -10, -4, 4)),
                        contour(3, rectangle(-12, -6, -2, 6)))
                .roi(6, "Notched", contour(3, first), contour(3, rectangle(-10, 0.05, -5, 5)))
                .roi(7, "Redrawn", contour(3, first), contour(3, rectangle(-19.8, 0.2, -10, 10)))
                .roi(9, "Looped", contour(3, 0, 0, 10, 0, 10, 10, 0, 0).put(Tag.CONTOUR_GEOMETRIC_TYPE, "OPEN_PLANAR"))
                .roi(8, "Filled", contour(3, first).put(Tag.CONTOUR_GEOMETRIC_TYPE, "INTERPOLATED_PLANAR"));
        DicomCase read = Scan.read(scan.write(temp));
        Map.of(
                        "Union",
                        650.0,
                        "Xor",
                        500.0,
                        "Holed",
                        618.0,
                        "TwoHoles",
                        316.0,
                        "Notched",
                        300.5,
                        "Redrawn",
                        404.0,
                        "Filled",
                        400.0,
                        "Looped",
                        50.0)
                .forEach((name, areaMm2) ->
                        assertThat(volumeCc(read, name)).as(name).isCloseTo(0.003 * areaMm2, within(1e-4)));
    }

    @Test
    void randomDiscsThatCrossFillWhatAnyOfThemHolds() {
        Random random = new Random(3);
        Scan scan = coarseScan(3, 3);
        List<Double> areasMm2 = new ArrayList<>();
        for (int trial = 0; trial < 10; trial++) {
            List<Vec3> centresMm = IntStream.range(0, 2 + trial / 2)
                    .mapToObj(n -> new Vec3(6 * n - 15, 16 * random.nextDouble() - 8, 0))
                    .toList();
            scan.roi(
                    2 + trial,
                    "D" + trial,
                    centresMm.stream()
                            .map(centre -> ring(centre, 10, 3, Vec3.ZERO))
                            .toArray(DataSet[]::new));
            double equalRadiusMm = 10 * Math.sqrt(CORNERS * Math.sin(2 * Math.PI / CORNERS) / (2 * Math.PI));
            areasMm2.add(IntStream.range(0, 320 * 160)
                            .mapToObj(n -> new Vec3(n % 320 / 4.0 - 40, Math.floorDiv(n, 320) / 4.0 - 20, 0))
                            .filter(p -> centresMm.stream()
                                    .anyMatch(centre -> p.minus(centre).length() < equalRadiusMm))
                            .count()
                    / 16.0);
        }
        DicomCase read = Scan.read(scan.write(temp));
        IntStream.range(0, 10)
                .forEach(n ->
                        assertThat(volumeCc(read, "D" + n)).isCloseTo(0.003 * areasMm2.get(n), withinPercentage(0.5)));
    }

    private static Scan coarseScan(double sliceMm, int slices) {
        Scan scan = new Scan();
        scan.zMm = steps(0, sliceMm, slices);
        scan.nx = 6;
        scan.ny = 5;
        scan.dxMm = 16;
        scan.dyMm = 16;
        return scan.roi(1, "Body", prism(rectangle(-32, 40, -25, 25), scan.zMm));
    }

    private static List<DicomCase> withAndWithoutCt(Scan scan, Path folder) {
        return List.of(Scan.read(scan.write(folder)), Scan.read(folder.resolve("rs0.dcm")));
    }
}
