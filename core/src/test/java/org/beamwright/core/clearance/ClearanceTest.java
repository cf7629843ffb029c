package org.beamwright.core.clearance;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.beamwright.core.geometry.Beam;
import org.beamwright.core.geometry.Grid;
import org.beamwright.core.geometry.PatientPosition;
import org.beamwright.core.geometry.Vec3;
import org.beamwright.core.patient.PatientCase;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ClearanceTest {
    private static final Grid GRID = new Grid(61, 61, 81, new Vec3(-120, -120, -160), new Vec3(4, 4, 4));
    private static final Predicate<Vec3> CYLINDER = p -> Math.hypot(p.x(), p.y()) <= 80 && Math.abs(p.z()) <= 60;
    private static final ClearanceModel USUAL = ClearanceModel.defaults();

    private static Clearance clearance(
            Predicate<Vec3> body, Predicate<Vec3> target, PatientPosition position, ClearanceModel model) {
        float[] density = new float[GRID.size()];
        IntStream.range(0, GRID.size())
                .filter(voxel -> body.test(GRID.centreMm(voxel)))
                .forEach(voxel -> density[voxel] = 1);
        int[] targetVoxels = IntStream.range(0, GRID.size())
                .filter(voxel -> target.test(GRID.centreMm(voxel)))
                .toArray();
        return new Clearance(model, new PatientCase(GRID, density, position, List.of()), targetVoxels, Vec3.ZERO);
    }

    private static Clearance aroundPoint(Predicate<Vec3> body, PatientPosition position, ClearanceModel model) {
        return clearance(body, p -> p.length() < 1, position, model);
    }

    private static ClearanceModel withHeadAt(double distanceMm) {
        return new ClearanceModel(distanceMm, 300, 500, 50, 100, 100, 20, 90, 0);
    }

    @ParameterizedTest
    @EnumSource(PatientPosition.class)
    void coplanarBeamsPassThoughTheTargetReachesBothCuts(PatientPosition position) {
        Clearance clearance =
                clearance(CYLINDER, p -> Math.hypot(p.x(), p.y()) < 30 && Math.abs(p.z()) <= 64, position, USUAL);
        for (int gantry = 0; gantry < 360; gantry += 10) {
            assertThat(clearance.objection(Beam.coplanar(gantry))).isEmpty();
        }
    }

    @Test
    void aCutInsideTheGridIsFoundDespiteAStubOfCordAndAMissingSlice() {
        Predicate<Vec3> body = CYLINDER.and(p -> p.z() != 20).or(p -> Math.hypot(p.x(), p.y() - 30) < 10);
        Clearance clearance = aroundPoint(body, PatientPosition.HFS, USUAL);
        // The missing head is 200 mm wide and begins 62 mm up, so the axis meets it from atan(62 / 100) = 31.8 degrees.
        assertThat(clearance.objection(new Beam(90, 329, 0))).isEmpty();
        assertThat(clearance.objection(new Beam(90, 327, 0)).orElseThrow())
                .contains("upper cut end", "z = 62 mm", "100.0 %");
        // The missing shoulders are 500 mm wide: atan(62 / 250) = 13.9 degrees.
        assertThat(clearance.objection(new Beam(90, 13, 0))).isEmpty();
        assertThat(clearance.objection(new Beam(90, 15, 0)).orElseThrow()).contains("lower cut end");
    }

    @Test
    void theRoundTopOfAHeadIsNoCutButTheFeetAreInTheWay() {
        Predicate<Vec3> head = p -> p.z() > 0 ? p.length() <= 90 : Math.hypot(p.x(), p.y()) <= 90;
        Clearance headFirst = aroundPoint(head, PatientPosition.HFS, USUAL);
        assertThat(headFirst.objection(new Beam(90, 270, 0))).isEmpty();
        assertThat(headFirst.objection(new Beam(90, 90, 0)).orElseThrow()).contains("collide", "patient");
        assertThat(aroundPoint(head, PatientPosition.FFS, USUAL)
                        .objection(new Beam(90, 270, 0))
                        .orElseThrow())
                .contains("collide");
    }

    @Test
    void theHeadMeetsTheCouchsCornerWhereGeometrySays() {
        // The corner is 250 mm across and 80 + 50 mm down: 281.8 mm away, at gantry 117.5. The margin adds 20.
        Beam atCorner = Beam.coplanar(117.5);
        assertThat(aroundPoint(CYLINDER, PatientPosition.HFS, withHeadAt(303)).objection(atCorner))
                .isEmpty();
        Clearance tight = aroundPoint(CYLINDER, PatientPosition.HFS, withHeadAt(300));
        assertThat(tight.objection(atCorner).orElseThrow()).contains("couch");
        assertThat(tight.objection(Beam.coplanar(62.5))).isEmpty();
    }

    @Test
    void theCouchTurnsOnlySoFar() {
        assertThat(aroundPoint(CYLINDER, PatientPosition.HFS, USUAL)
                        .objection(new Beam(0, 120, 0))
                        .orElseThrow())
                .contains("--max-couch");
    }
}
