package org.beamwright.core.selection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.beamwright.core.Parallel;
import org.beamwright.core.TinyCase;
import org.beamwright.core.clearance.ClearanceModel;
import org.beamwright.core.dose.BeamModel;
import org.beamwright.core.fluence.FluenceSolver;
import org.beamwright.core.fluence.SolverSettings;
import org.beamwright.core.geometry.Beam;
import org.beamwright.core.objective.BeamSet;
import org.beamwright.core.objective.IdealFluence;
import org.beamwright.core.objective.PlanningCase;
import org.beamwright.core.objective.Resolution;
import org.beamwright.core.search.ExactSearch;
import org.beamwright.core.search.SearchSpace;
import org.beamwright.core.task.LocalWorkers;
import org.beamwright.core.task.Progress;
import org.beamwright.core.task.Task;
import org.beamwright.core.task.Workers;
import org.beamwright.core.task.Workspace;
import org.junit.jupiter.api.Test;

class BeamSelectorTest {
    private static final double BEAMLET_MM = 10;
    private static final PlanningCase CASE =
            PlanningCase.centred(TinyCase.patient(), TinyCase.protocol(), BeamModel.builtIn());
    private static final Workspace WORKSPACE = new Workspace(Parallel.SERIAL, 1L << 28);
    private static final Workers INLINE = new Workers() {
        @Override
        public <R> CompletableFuture<R> submit(Task<R> task) {
            return CompletableFuture.completedFuture(task.run(WORKSPACE));
        }
    };

    private static SearchOutcome select(SearchSettings settings) {
        return BeamSelector.select(CASE, settings, BEAMLET_MM, INLINE, Progress.SILENT);
    }

    @Test
    void everySearchKeepsItsBudgetAndGivesOneResultOnAnyWorkers() {
        for (SearchMethod method : EnumSet.complementOf(EnumSet.of(SearchMethod.EQUISPACED))) {
            SearchSettings settings = SearchSettings.of(method, 3).withBudget(25);
            SearchOutcome alone = select(settings);
            try (LocalWorkers three = new LocalWorkers(3)) {
                assertThat(BeamSelector.select(CASE, settings, BEAMLET_MM, three, Progress.SILENT))
                        .isEqualTo(alone);
            }
            assertThat(Set.copyOf(alone.beams()).size()).as(method.text()).isEqualTo(3);
            assertThat(alone.evaluations()).isGreaterThan(1);
            assertThat(alone.evaluations()).isLessThanOrEqualTo(25);
            assertThat(alone.trace().size()).isEqualTo(alone.evaluations());
        }
    }

    @Test
    void autoBeatsTheEquispacedSetWhenBothAreSolvedAfresh() {
        SearchOutcome outcome = select(SearchSettings.of(SearchMethod.AUTO, 3).withBudget(60));
        double searched = afresh(outcome.beams());
        double equispaced = afresh(List.of(Beam.coplanar(0), Beam.coplanar(120), Beam.coplanar(240)));
        assertThat(searched).isLessThan(equispaced);
        assertThat(outcome.comparison().objective()).isCloseTo(searched, within(0.01 * searched));
        assertThat(outcome.comparison().equispacedObjective()).isCloseTo(equispaced, within(0.01 * equispaced));
    }

    @Test
    void autoSendsAWholeWindowBeforeItNeedsAValueAndSurveysFewBeams() {
        List<EvaluateBeams> tasks = new ArrayList<>();
        List<Integer> sentBeforeEachValue = new ArrayList<>();
        Workers recording = new Workers() {
            @Override
            public <R> CompletableFuture<R> submit(Task<R> task) {
                tasks.add((EvaluateBeams) task);
                return INLINE.submit(task);
            }
        };
        Progress counting = new Progress() {
            @Override
            public void evaluated(int evaluations, int budget, double value, double best) {
                sentBeforeEachValue.add(tasks.size());
            }
        };
        SearchSettings settings = SearchSettings.of(SearchMethod.AUTO, 3);
        List<List<Beam>> likely = new ArrayList<>();

        SearchOutcome outcome = BeamSelector.select(CASE, settings, BEAMLET_MM, recording, counting, likely::add);

        assertThat(sentBeforeEachValue.get(0)).isEqualTo(1 + settings.tuning().window());
        assertThat(tasks.stream()
                        .skip(1)
                        .filter(task -> task.resolution().equals(tasks.get(0).resolution()))
                        .flatMap(task -> task.beams().stream()))
                .allMatch(beam -> beam.gantryDeg() % 8 == 0);
        assertThat(tasks.stream().flatMap(task -> task.beams().stream())).anyMatch(beam -> beam.gantryDeg() % 4 == 2);
        assertThat(likely).containsExactly(outcome.beams());
    }

    @Test
    void aBudgetOfOneLeavesTheEquispacedSet() {
        SearchOutcome outcome = select(SearchSettings.of(SearchMethod.AUTO, 7).withBudget(1));
        assertThat(outcome.evaluations()).isEqualTo(1);
        assertThat(outcome.beams())
                .isEqualTo(select(SearchSettings.of(SearchMethod.EQUISPACED, 7)).beams());
        assertThat(outcome.beams().get(1).gantryDeg()).isEqualTo(51.4);
    }

    @Test
    void exactFindsTheEnumeratedOptimumOfThreeInTwelve() {
        SearchSettings settings = SearchSettings.of(SearchMethod.EXACT, 3);
        SearchSpace space = new Candidates(CASE, settings).space();
        Resolution resolution = new Resolution(BEAMLET_MM, settings.tuning().voxelsPerStructure());
        double optimum = space.enumerate().stream()
                .map(choice -> BeamSet.of(CASE, resolution, space.beams(choice), WORKSPACE)
                        .problem())
                .mapToDouble(
                        problem -> FluenceSolver.solve(problem, SolverSettings.firstOrder(1e-4), null, Parallel.SERIAL)
                                .objective())
                .min()
                .orElseThrow();
        SearchOutcome.Proof proof = select(settings).proof();
        assertThat(space.size()).isEqualTo(220);
        assertThat(proof.objective()).isCloseTo(optimum, within(ExactSearch.GAP * optimum));
        assertThat(proof.lowerBound()).isLessThanOrEqualTo(optimum);
        assertThat(proof.gap()).isLessThanOrEqualTo(ExactSearch.GAP);
    }

    @Test
    void aRequestToFinishKeepsTheBestSetSoFar() {
        List<Double> told = new ArrayList<>();
        Progress untilClearlyBetter = new Progress() {
            @Override
            public void evaluated(int evaluations, int budget, double value, double best) {
                if (!finishRequested()) {
                    told.add(value);
                }
            }

            @Override
            public boolean finishRequested() {
                return !told.isEmpty() && told.get(told.size() - 1) < 0.98 * told.get(0);
            }
        };
        SearchSettings settings = SearchSettings.of(SearchMethod.AUTO, 3);
        SearchOutcome outcome = BeamSelector.select(CASE, settings, BEAMLET_MM, INLINE, untilClearlyBetter);
        assertThat(outcome.finishedEarly()).isTrue();
        assertThat(outcome.evaluations())
                .isBetween(told.size(), told.size() + settings.tuning().window());
        assertThat(outcome.comparison().gain()).isGreaterThan(0.01);
    }

    @Test
    void aTimeLimitThatHasPassedStillGivesBeams() {
        SearchSettings usual = SearchSettings.defaults();
        SearchOutcome outcome = select(
                new SearchSettings(usual.method(), 5, List.of(), 0, 1, 1e-9, usual.candidates(), usual.tuning()));
        assertThat(outcome.finishedEarly()).isTrue();
        assertThat(outcome.beams()).isEqualTo(outcome.comparison().equispaced());
    }

    @Test
    void fixedBeamsStayAndTheOthersKeepToTheCandidates() {
        List<Beam> listed = List.of(Beam.coplanar(50), Beam.coplanar(100), Beam.coplanar(170), Beam.coplanar(300));
        CandidateSettings candidates = new CandidateSettings(
                false, 5, 15, listed, List.of(new Sector(160, 200, 0, 360)), 0, ClearanceModel.defaults());
        SearchOutcome outcome = select(SearchSettings.of(SearchMethod.AUTO, 3)
                .withFixed(List.of(Beam.coplanar(7)))
                .withCandidates(candidates));
        assertThat(outcome.beams().get(0)).isEqualTo(Beam.coplanar(7));
        assertThat(listed).containsAll(outcome.beams().subList(1, 3));
        assertThat(outcome.beams()).doesNotContain(Beam.coplanar(170));
        assertThat(outcome.warnings().get(0)).contains("170 lies in the forbidden sector 160..200");
    }

    @Test
    void couchAnglesAreTriedAfterTheWholeCoplanarSearchAndCanOnlyHelp() {
        SearchSettings settings = SearchSettings.of(SearchMethod.AUTO, 2).withBudget(30);
        SearchOutcome plane = select(settings);
        SearchOutcome sphere = select(
                settings.withBudget(60).withCandidates(settings.candidates().withNonCoplanar(true)));
        assertThat(sphere.trace().subList(0, plane.evaluations())).isEqualTo(plane.trace());
        assertThat(sphere.evaluations()).isBetween(plane.evaluations() + 1, 60);
        assertThat(sphere.comparison().objective())
                .isLessThanOrEqualTo(plane.comparison().objective());
    }

    private static double afresh(List<Beam> beams) {
        BeamSet beamSet = BeamSet.of(CASE, new Resolution(BEAMLET_MM, 0), beams, WORKSPACE);
        return IdealFluence.optimise(beamSet, SolverSettings.certified(1e-3), null, Parallel.SERIAL)
                .solution()
                .objective();
    }
}
