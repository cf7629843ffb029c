package org.beamwright.core.selection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.util.List;
import java.util.stream.DoubleStream;
import org.beamwright.core.InputException;
import org.beamwright.core.TinyCase;
import org.beamwright.core.clearance.ClearanceModel;
import org.beamwright.core.dose.BeamModel;
import org.beamwright.core.geometry.Beam;
import org.beamwright.core.objective.PlanningCase;
import org.junit.jupiter.api.Test;

class CandidatesTest {
    private static final PlanningCase CASE =
            PlanningCase.centred(TinyCase.patient(), TinyCase.protocol(), BeamModel.builtIn());

    private static SearchSettings forbidding(Sector sector, double collimatorDeg) {
        return SearchSettings.defaults()
                .withCandidates(new CandidateSettings(
                        false, 5, 15, List.of(), List.of(sector), collimatorDeg, ClearanceModel.defaults()));
    }

    private static String refusal(SearchSettings settings) {
        return catchThrowableOfType(InputException.class, () -> new Candidates(CASE, settings))
                .getMessage();
    }

    @Test
    void anUndeliverableFixedBeamIsRefusedWithTheReason() {
        assertThat(refusal(SearchSettings.ofFixed(List.of(new Beam(0, 120, 0)))))
                .contains("0:120 turns the couch");
        assertThat(refusal(SearchSettings.ofFixed(List.of(new Beam(90, 90, 0)))))
                .matches(".*90:90 (would collide|enters through).*");
        assertThat(refusal(SearchSettings.ofFixed(List.of(Beam.coplanar(0), Beam.coplanar(360)))))
                .contains("twice");
        assertThat(refusal(forbidding(new Sector(350, 10, 0, 360), 0).withFixed(List.of(Beam.coplanar(3)))))
                .contains("forbidden sector 350..10");
    }

    @Test
    void tooFewOrTooManyCandidatesAreRefused() {
        assertThat(refusal(forbidding(new Sector(10, 350, 0, 360), 0))).contains("only 3 candidates");
        CandidateSettings fine =
                new CandidateSettings(true, 0.5, 1, List.of(), List.of(), 0, ClearanceModel.defaults());
        assertThat(refusal(SearchSettings.defaults().withCandidates(fine))).contains("at most 20000");
    }

    @Test
    void aForbiddenEquispacedBeamGivesWayToTheNearestCandidate() {
        Candidates candidates = new Candidates(CASE, forbidding(new Sector(140, 160, 0, 360), 15));
        assertThat(candidates.equispaced())
                .isEqualTo(DoubleStream.of(0, 72, 135, 216, 288)
                        .mapToObj(gantry -> new Beam(gantry, 0, 15))
                        .toList());
        assertThat(candidates.warnings().size()).isEqualTo(1);
    }

    @Test
    void theNonCoplanarGridHoldsEachDirectionOnceAndAllOfThePlane() {
        SearchSettings settings = SearchSettings.defaults();
        List<Beam> beams = new Candidates(
                        CASE, settings.withCandidates(settings.candidates().withNonCoplanar(true)))
                .space()
                .candidates();
        assertThat(beams.stream().filter(beam -> beam.couchDeg() == 0).count()).isEqualTo(180);
        assertThat(beams.stream().filter(beam -> beam.gantryDeg() == 0).count()).isEqualTo(1);
        assertThat(beams.size()).isGreaterThan(180);
    }
}
