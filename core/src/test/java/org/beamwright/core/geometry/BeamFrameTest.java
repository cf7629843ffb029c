package org.beamwright.core.geometry;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BeamFrameTest {
    @ParameterizedTest
    @CsvSource({
        "HFS, 0, 0, 0, -1, 0",
        "HFS, 90, 0, 1, 0, 0",
        "HFP, 0, 0, 0, 1, 0",
        "HFP, 90, 0, -1, 0, 0",
        "FFS, 90, 0, -1, 0, 0",
        "FFP, 90, 0, 1, 0, 0",
        "HFDL, 0, 0, -1, 0, 0",
        "HFDL, 90, 0, 0, -1, 0",
        "HFDR, 0, 0, 1, 0, 0",
        "FFDL, 90, 0, 0, 1, 0",
        "FFDR, 90, 0, 0, -1, 0",
        // A vertex field: the couch at 90 degrees swings the head towards gantry 270.
        "HFS, 270, 90, 0, 0, 1"
    })
    void theSourceLiesWhereARadiographerExpects(
            PatientPosition position, double gantry, double couch, double x, double y, double z) {
        BeamFrame frame = BeamFrame.of(new Beam(gantry, couch, 0), position, Vec3.ZERO);
        assertThat(frame.toSource().minus(new Vec3(x, y, z)).length()).isLessThan(1e-12);
    }

    @Test
    void allThreeAnglesComposeAsInClosedForm() {
        double g = Math.toRadians(40);
        double t = Math.toRadians(25);
        double c = Math.toRadians(70);
        double roomX = Math.cos(c) * Math.cos(g);
        double roomY = Math.sin(c);
        Vec3 expected = new Vec3(
                roomX * Math.cos(t) + roomY * Math.sin(t),
                Math.cos(c) * Math.sin(g),
                roomY * Math.cos(t) - roomX * Math.sin(t));
        BeamFrame frame = BeamFrame.of(new Beam(40, 25, 70), PatientPosition.HFS, Vec3.ZERO);
        assertThat(frame.xAxis().minus(expected).length()).isLessThan(1e-12);
        assertThat(frame.xAxis().cross(frame.yAxis()).minus(frame.toSource()).length())
                .isLessThan(1e-12);
    }

    @Test
    void projectionFollowsTheDivergentRay() {
        BeamFrame frame = BeamFrame.of(Beam.coplanar(0), PatientPosition.HFS, new Vec3(5, 5, 5));
        assertThat(frame.project(new Vec3(16, 105, 27))
                        .minus(new Vec3(10, 20, 1100))
                        .length())
                .isLessThan(1e-9);
    }
}
