package org.beamwright.formats.plan;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.beamwright.core.delivery.Field;
import org.beamwright.core.delivery.FractionGroup;
import org.beamwright.core.delivery.Treatment;
import org.beamwright.core.geometry.Beam;
import org.beamwright.core.planning.Plan;
import org.beamwright.core.planning.PlanResult;
import org.beamwright.core.selection.SearchOutcome;
import org.beamwright.formats.text.Decimals;
import org.jspecify.annotations.Nullable;

/**
 * The results at the head of plan.json.
 *
 * @param status of the final fluence problem, which the objective and its lower bound are of
 * @param seconds the wall time of each stage, and the "total"
 */
public record PlanSummary(
        String name,
        String status,
        List<Angles> beams,
        double objective,
        double lowerBound,
        List<Verdict> criteria,
        Search search,
        Delivery delivery,
        double maxDoseGy,
        List<String> warnings,
        Map<String, Double> seconds) {

    /** A beam's angles in degrees. */
    public record Angles(double gantry, double couch, double collimator) {
        public static Angles of(Beam beam) {
            return new Angles(beam.gantryDeg(), beam.couchDeg(), beam.collimatorDeg());
        }

        /** Returns gantry[:couch], as --angles takes it. */
        public String text() {
            return Decimals.significant(gantry, 5) + (couch == 0 ? "" : ":" + Decimals.significant(couch, 5));
        }
    }

    /** How a criterion came out on the deliverable dose, and before sequencing. */
    public record Verdict(
            String structure,
            String criterion,
            double value,
            String unit,
            boolean met,
            int priority,
            double idealValue,
            String conflict) {
        static Verdict of(Plan.Outcome outcome) {
            return new Verdict(
                    outcome.structure(),
                    outcome.criterion().text(),
                    outcome.value(),
                    outcome.criterion().metric().unit(),
                    outcome.met(),
                    outcome.priority(),
                    outcome.idealValue(),
                    outcome.conflict());
        }
    }

    /** How the beams were found. The comparison is null when nothing was searched, and the proof unless it was exact. */
    public record Search(
            String method,
            int evaluations,
            boolean finishedEarly,
            @Nullable Comparison comparison,
            SearchOutcome.@Nullable Proof proof) {
        static Search of(SearchOutcome search) {
            SearchOutcome.Comparison versus = search.comparison();
            return new Search(
                    search.method(),
                    search.evaluations(),
                    search.finishedEarly(),
                    versus == null
                            ? null
                            : new Comparison(versus.objective(), versus.equispacedObjective(), versus.gain()),
                    search.proof());
        }
    }

    /** The chosen beams against equispaced ones, under the search's penalties. The gain is a share. */
    public record Comparison(double objective, double equispacedObjective, double gain) {}

    /** Sums over all phases. */
    public record Delivery(int fractions, int segments, double mu) {
        public static Delivery of(Treatment treatment) {
            List<FractionGroup> groups = treatment.groups();
            return new Delivery(
                    groups.stream().mapToInt(FractionGroup::fractions).sum(),
                    groups.stream()
                            .flatMap(group -> group.fields().stream())
                            .mapToInt(field -> field.segments().size())
                            .sum(),
                    groups.stream()
                            .mapToDouble(group -> group.fractions()
                                    * group.fields().stream()
                                            .mapToDouble(Field::muPerFraction)
                                            .sum())
                            .sum());
        }

        public double muPerFraction() {
            return mu / fractions;
        }
    }

    public static PlanSummary of(PlanResult result, Provenance provenance, Map<String, Double> seconds) {
        Plan plan = result.plan();
        return new PlanSummary(
                provenance.caseName(),
                plan.certificate().status(),
                plan.beams().stream().map(Angles::of).toList(),
                plan.certificate().objective(),
                plan.certificate().lowerBound(),
                plan.criteria().stream().map(Verdict::of).toList(),
                Search.of(result.search()),
                Delivery.of(plan.treatment()),
                IntStream.range(0, plan.doseGy().length)
                        .mapToDouble(voxel -> plan.doseGy()[voxel])
                        .max()
                        .orElseThrow(),
                provenance.warnings(),
                seconds);
    }

    public int criteriaMet() {
        return (int) criteria.stream().filter(Verdict::met).count();
    }

    /** Returns how far above the optimum the objective can at most be, as a share of it. */
    public double gap() {
        return objective > 0 ? Math.max(0, 1 - lowerBound / objective) : 0;
    }

    /** Returns the beams as --angles takes them. */
    public String anglesText() {
        return beams.stream().map(Angles::text).collect(Collectors.joining(", "));
    }
}
