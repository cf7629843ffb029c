package org.beamwright.formats.plan;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.beamwright.core.Internal;
import org.beamwright.core.delivery.Arc;
import org.beamwright.core.delivery.Complexity;
import org.beamwright.core.delivery.Field;
import org.beamwright.core.delivery.FractionGroup;
import org.beamwright.core.delivery.Technique;
import org.beamwright.core.delivery.Treatment;
import org.beamwright.core.engine.DoseMethod;
import org.beamwright.core.evaluation.HottestVoxel;
import org.beamwright.core.geometry.Beam;
import org.beamwright.core.planning.Plan;
import org.beamwright.core.planning.PlanResult;
import org.beamwright.core.planning.TargetAir;
import org.beamwright.core.selection.SearchOutcome;
import org.beamwright.formats.text.Decimals;
import org.jspecify.annotations.Nullable;

/**
 * The results at the head of plan.json.
 *
 * @param status of the final fluence problem, which the objective and its lower bound are of
 * @param beams for VMAT, where each arc begins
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
        Map<String, Double> seconds,
        Dose dose,
        List<TargetAir> air,
        String technique,
        List<ArcAngles> arcs) {

    /** Makes the summary of a step-and-shoot plan by the pencil beam. */
    public PlanSummary(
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
        this(
                name,
                status,
                beams,
                objective,
                lowerBound,
                criteria,
                search,
                delivery,
                maxDoseGy,
                warnings,
                seconds,
                Dose.PENCIL_BEAM,
                List.of(),
                Technique.Kind.STEP_AND_SHOOT.text(),
                List.of());
    }

    /**
     * How the plan's dose was computed.
     *
     * @param engine "monte-carlo" or "pencil-beam"
     * @param doseTo "water" or "medium"
     * @param targetNoise the standard error of the noisiest target's voxels, over its mean dose
     */
    public record Dose(String engine, String doseTo, double targetNoise, long histories) {
        static final Dose PENCIL_BEAM = of(new Plan.Basis(DoseMethod.PENCIL_BEAM, 0, 0));

        static Dose of(Plan.Basis basis) {
            return new Dose(
                    basis.method().engine().text(), basis.method().doseTo().text(), basis.noise(), basis.histories());
        }

        public DoseMethod method() {
            return DoseMethod.named(engine, doseTo);
        }
    }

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

    /** An arc's angles in degrees. */
    public record ArcAngles(double from, double to, double couch, double collimator) {
        public static List<ArcAngles> of(Treatment treatment) {
            return treatment.groups().get(0).fields().stream()
                    .filter(Field::turns)
                    .map(Arc::of)
                    .map(arc -> new ArcAngles(
                            arc.at(0).gantryDeg(),
                            arc.at(arc.intervals()).gantryDeg(),
                            arc.couchDeg(),
                            arc.collimatorDeg()))
                    .toList();
        }

        public Arc arc() {
            return new Arc(from, to, couch, collimator, List.of());
        }

        /** Returns first..last:couch:collimator, as --arc takes it. */
        public String text() {
            return Decimals.significant(from, 5) + ".." + Decimals.significant(to, 5) + ":"
                    + Decimals.significant(couch, 5) + ":" + Decimals.significant(collimator, 5);
        }
    }

    /** How a criterion came out on the deliverable dose, and before sequencing. It is met if its value is inside the
     * limit by more than the uncertainty, which is the half-width of a 95 % interval. A constraint has priority 0.
     */
    public record Verdict(
            String structure,
            String criterion,
            double value,
            String unit,
            boolean met,
            int priority,
            double idealValue,
            String conflict,
            double uncertainty) {
        /** Makes the verdict on a dose without noise. */
        public Verdict(
                String structure,
                String criterion,
                double value,
                String unit,
                boolean met,
                int priority,
                double idealValue,
                String conflict) {
            this(structure, criterion, value, unit, met, priority, idealValue, conflict, 0);
        }

        /** Returns, for instance, "66.91 ± 0.08 Gy". */
        public String valueText() {
            return (Decimals.fixed(value, 2)
                            + (uncertainty > 0 ? " ± " + Decimals.fixed(Math.max(0.01, uncertainty), 2) : "") + " "
                            + unit)
                    .strip();
        }

        public static Verdict of(Plan.Outcome outcome) {
            return new Verdict(
                    outcome.structure(),
                    outcome.criterion().text(),
                    outcome.value(),
                    outcome.criterion().metric().unit(),
                    outcome.met(),
                    outcome.priority(),
                    outcome.idealValue(),
                    outcome.conflict(),
                    outcome.uncertainty());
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

    /**
     * Sums over all phases. The last three figures are 0 in a plan that did not record them.
     *
     * @param segments where the leaves move, the intervals between control points
     * @param seconds from first to last control point, summed over the fields of the longest fraction
     * @param edgePerMm the length of the leaves' open sides over the open area
     * @param smallGapShare the share of the open leaf pairs that are under 10 mm apart
     */
    public record Delivery(
            int fractions, int segments, double mu, double seconds, double edgePerMm, double smallGapShare) {
        public Delivery(int fractions, int segments, double mu) {
            this(fractions, segments, mu, 0, 0, 0);
        }

        public static Delivery of(Treatment treatment) {
            List<FractionGroup> groups = treatment.groups();
            Complexity complexity = groups.stream()
                    .flatMap(group -> group.fields().stream())
                    .map(field -> Complexity.of(field, treatment.machine()))
                    .reduce(Complexity.NONE, Complexity::and);
            return new Delivery(
                    groups.stream().mapToInt(FractionGroup::fractions).sum(),
                    groups.stream()
                            .flatMap(group -> group.fields().stream())
                            .mapToInt(field -> field.shapes().size())
                            .sum(),
                    groups.stream()
                            .mapToDouble(group -> group.fractions()
                                    * group.fields().stream()
                                            .mapToDouble(Field::muPerFraction)
                                            .sum())
                            .sum(),
                    groups.stream()
                            .mapToDouble(group -> group.fields().stream()
                                    .mapToDouble(field -> field.seconds(treatment.machine()))
                                    .sum())
                            .max()
                            .orElse(0),
                    complexity.edgePerMm(),
                    complexity.smallGapShare());
        }

        public double muPerFraction() {
            return mu / fractions;
        }
    }

    public static PlanSummary of(PlanResult result, Provenance provenance, Map<String, Double> seconds) {
        Plan plan = result.plan();
        List<ArcAngles> arcs = ArcAngles.of(plan.treatment());
        return new PlanSummary(
                provenance.caseName(),
                plan.certificate().status(),
                (arcs.isEmpty()
                                ? plan.beams().stream()
                                : arcs.stream().map(each -> each.arc().at(0)))
                        .map(Angles::of)
                        .toList(),
                plan.certificate().objective(),
                plan.certificate().lowerBound(),
                plan.criteria().stream().map(Verdict::of).toList(),
                Search.of(result.search()),
                Delivery.of(plan.treatment()),
                HottestVoxel.doseGy(result.planningCase().patient(), plan.doseGy()),
                provenance.warnings(),
                seconds,
                Dose.of(plan.basis()),
                plan.air(),
                result.settings().technique().kind().text(),
                arcs);
    }

    public int criteriaMet() {
        return (int) criteria.stream().filter(Verdict::met).count();
    }

    /** Returns how far above the optimum the objective can at most be, as a share of it. */
    public double gap() {
        return objective > 0 ? Math.max(0, 1 - lowerBound / objective) : 0;
    }

    /** Returns the beams as --angles takes them, or the arcs as --arc does. */
    public String anglesText() {
        return anglesText(beams, arcs);
    }

    @Internal
    public static String anglesText(Plan plan) {
        return anglesText(plan.beams().stream().map(Angles::of).toList(), ArcAngles.of(plan.treatment()));
    }

    private static String anglesText(List<Angles> beams, List<ArcAngles> arcs) {
        return (arcs.isEmpty()
                        ? beams.stream().map(Angles::text)
                        : arcs.stream().map(ArcAngles::text))
                .collect(Collectors.joining(", "));
    }

    /** Returns, for instance, "63 segments, 712 MU a fraction" or "vmat, 690 MU a fraction in 150 s". */
    @Internal
    public String deliveryText() {
        String mu = Decimals.fixed(delivery.muPerFraction(), 0) + " MU a fraction";
        return hasSegments()
                ? delivery.segments() + " segments, " + mu
                : technique + ", " + mu + " in " + Decimals.fixed(delivery.seconds(), 0) + " s";
    }

    /** Returns "Arcs" or "Beams". */
    @Internal
    public String fieldsName() {
        return arcs.isEmpty() ? "Beams" : "Arcs";
    }

    @Internal
    public boolean hasSegments() {
        return technique.equals(Technique.Kind.STEP_AND_SHOOT.text());
    }
}
