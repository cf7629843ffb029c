package org.beamwright.core.delivery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.beamwright.core.InputException;
import org.beamwright.core.Parallel;
import org.beamwright.core.TinyCase;
import org.beamwright.core.dose.BeamModel;
import org.beamwright.core.dose.FluenceMap;
import org.beamwright.core.geometry.Beam;
import org.beamwright.core.geometry.BeamFrame;
import org.beamwright.core.geometry.PatientPosition;
import org.beamwright.core.geometry.Vec3;
import org.beamwright.core.machine.Collimator;
import org.beamwright.core.machine.Energy;
import org.beamwright.core.machine.LeafLayer;
import org.beamwright.core.machine.Machine;
import org.beamwright.core.montecarlo.Exposure;
import org.beamwright.core.patient.PatientCase;
import org.beamwright.core.planning.CourseDose;
import org.junit.jupiter.api.Test;

class FieldTest {
    private static final LeafLayer LAYER = new LeafLayer(new double[] {-10, 0, 10}, 0.1);
    private static final Collimator ONE_LAYER = new Collimator(List.of(LAYER), 2);
    private static final Jaws JAWS = new Jaws(-30, 30, -10, 10);

    private static Leaves gap(int pairs, double leftMm, double rightMm) {
        return new Leaves(
                DoubleStream.generate(() -> leftMm).limit(pairs).toArray(),
                DoubleStream.generate(() -> rightMm).limit(pairs).toArray());
    }

    private static Field field(ControlPoint... points) {
        return new Field(Energy.FLATTENED_6MV, List.of(points));
    }

    private static ControlPoint at(double gantryDeg, double mu, Jaws jaws, Leaves... leaves) {
        return new ControlPoint(mu, Beam.coplanar(gantryDeg), jaws, List.of(leaves));
    }

    private static List<Exposure> exposures(Field field, Collimator collimator) {
        return field.exposures(collimator, PatientPosition.HFS, Vec3.ZERO, 1).toList();
    }

    private static double muAt(FluenceMap map, double xMm, double yMm) {
        int column = -Arrays.binarySearch(map.xEdgesMm(), xMm) - 2;
        int row = -Arrays.binarySearch(map.yEdgesMm(), yMm) - 2;
        return map.mu()[row * map.columns() + column];
    }

    @Test
    void segmentsComeBackFromTheirControlPoints() {
        List<Segment> segments = List.of(
                new Segment(3.3, new double[] {-4, 0}, new double[] {5, 0}),
                new Segment(0, new double[] {1, 2}, new double[] {3, 4}));
        Field field = new Field(Beam.coplanar(40), JAWS, segments);

        assertThat(field.controlPoints()).hasSize(4);
        assertThat(field.segments()).isEqualTo(segments);
        assertThat(new Field(Beam.coplanar(40), JAWS, List.of()).segments()).isEmpty();
    }

    /** A gap of 10 mm that slides 40 mm leaves each point on its way open for a quarter of the time. */
    @Test
    void aSlidingGapGivesItsShareOfTheMonitorUnits() {
        Field field = field(at(0, 0, JAWS, gap(2, -25, -15)), at(0, 100, JAWS, gap(2, 15, 25)));

        List<Exposure> exposures = exposures(field, ONE_LAYER);

        assertThat(exposures).hasSize(1);
        FluenceMap map = exposures.get(0).fluence();
        assertThat(muAt(map, 0.5, 5)).isCloseTo(25 + 0.1 * 75, within(1e-4));
        assertThat(muAt(map, -20.5, 5)).isCloseTo(10 + 0.9 * 100 * 4.5 / 40, within(1e-4));
        assertThat(muAt(map, 28.5, 5)).isCloseTo(10, within(1e-4));
        assertThatThrownBy(field::segments).isInstanceOf(IllegalStateException.class);
    }

    @Test
    void aMovingJawMakesAWedge() {
        FluenceMap map = exposures(
                        field(at(0, 0, new Jaws(-30, 30, -10, 10)), at(0, 100, new Jaws(-30, 30, 10, 10))), ONE_LAYER)
                .get(0)
                .fluence();

        assertThat(muAt(map, 3.5, -4.5)).isCloseTo(100 * 5.5 / 20, within(1e-4));
        assertThat(muAt(map, 3.5, 8.5)).isCloseTo(100 * 18.5 / 20, within(1e-4));
    }

    @Test
    void aRayLosesToEachLayerThatCoversIt() {
        Collimator stacked = new Collimator(List.of(LAYER, new LeafLayer(new double[] {-15, -5, 5, 15}, 0.05)), 2);
        Leaves[] leaves = {gap(2, -20, 10), gap(3, -10, 20)};

        FluenceMap map = exposures(field(at(0, 0, JAWS, leaves), at(0, 100, JAWS, leaves)), stacked)
                .get(0)
                .fluence();

        assertThat(DoubleStream.of(-25, -15, 0.5, 15).map(x -> muAt(map, x, 2)).toArray())
                .containsExactly(new double[] {0.5, 5, 100, 10}, within(1e-5));
        assertThatThrownBy(() -> exposures(field(at(0, 0, JAWS, leaves), at(0, 100, JAWS, leaves)), ONE_LAYER))
                .isInstanceOf(InputException.class);
    }

    @Test
    void anArcPassesZeroTheShortWayAndKeepsItsMonitorUnits() {
        Field arc =
                field(at(356, 0, JAWS, gap(2, -5, 5)), at(4, 80, JAWS, gap(2, -5, 5)), at(10, 0, JAWS, gap(2, -5, 5)));

        List<Exposure> exposures = exposures(arc, ONE_LAYER);

        assertThat(exposures)
                .extracting(Exposure::frame)
                .containsExactlyElementsOf(DoubleStream.of(357, 359, 1, 3)
                        .mapToObj(deg -> BeamFrame.of(Beam.coplanar(deg), PatientPosition.HFS, Vec3.ZERO))
                        .toList());
        assertThat(exposures).allMatch(exposure -> muAt(exposure.fluence(), 1, 1) == 20);
    }

    @Test
    void eachIntervalWaitsForItsSlowestPart() {
        Field field = field(
                at(0, 0, JAWS, gap(2, 0, 5)),
                at(0, 100, JAWS, gap(2, 0, 10)),
                at(30, 1, JAWS, gap(2, 0, 10)),
                at(30, 0, JAWS, gap(2, -50, 10)));

        assertThat(field.seconds(Machine.generic(LAYER, BeamModel.builtIn()))).isCloseTo(10 + 5 + 2, within(1e-9));
    }

    /** In a cylinder every direction gives the axis the same dose. */
    @Test
    void anArcGivesTheAxisOfACylinderWhatAFixedBeamDoes() {
        PatientCase patient = TinyCase.patient();
        Leaves open = gap(2, -25, 25);
        int axis = patient.grid().voxelAt(Vec3.ZERO);
        ToDoubleFunction<Field> axisGy = field -> CourseDose.of(
                new Treatment(
                        Vec3.ZERO,
                        new Mlc(LAYER.edgesMm(), 0.1, 0, 0, 1),
                        List.of(new FractionGroup(2, List.of(field)))),
                patient,
                BeamModel.builtIn(),
                Parallel.SERIAL)[axis];

        assertThat(axisGy.applyAsDouble(field(at(0, 0, JAWS, open), at(90, 100, JAWS, open))))
                .isCloseTo(
                        axisGy.applyAsDouble(field(at(0, 0, JAWS, open), at(0, 100, JAWS, open))),
                        withinPercentage(1.5));
    }
}
