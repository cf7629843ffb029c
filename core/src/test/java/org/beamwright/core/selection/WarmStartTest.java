package org.beamwright.core.selection;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.beamwright.core.TinyCase;
import org.beamwright.core.dose.BeamModel;
import org.beamwright.core.dose.BeamletGrid;
import org.beamwright.core.geometry.Beam;
import org.beamwright.core.objective.PlanningCase;
import org.junit.jupiter.api.Test;

class WarmStartTest {
    private static final PlanningCase CASE =
            PlanningCase.centred(TinyCase.patient(), TinyCase.protocol(), BeamModel.builtIn());
    private static final BeamletGrid COARSE = new BeamletGrid(10, -1, 0, 2, 1, new int[] {0, 1});
    private static final List<BeamFluence> KNOWN =
            List.of(new BeamFluence(Beam.coplanar(0), COARSE.fluence(new double[] {2, 6}, 0)));

    private static double[] carried(double gantryDeg, BeamletGrid grid) {
        return WarmStart.carry(CASE, KNOWN, List.of(Beam.coplanar(gantryDeg)), List.of(grid));
    }

    @Test
    void finerBeamletsTakeTheValueOfTheCoarseOneOverThem() {
        assertThat(carried(0, new BeamletGrid(5, -2, 0, 5, 1, new int[] {0, 1, 2, 3, 4})))
                .isEqualTo(new double[] {2, 2, 6, 6, 6});
    }

    @Test
    void anOpposedBeamIsMirroredAndAnUnlikeOneIsFlat() {
        assertThat(carried(180, COARSE)).isEqualTo(new double[] {6, 2});
        assertThat(carried(90, COARSE)).isEqualTo(new double[] {4, 4});
    }
}
