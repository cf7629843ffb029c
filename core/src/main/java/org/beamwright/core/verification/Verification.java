package org.beamwright.core.verification;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.beamwright.core.engine.DoseMethod;
import org.beamwright.core.engine.DvhNoise;
import org.beamwright.core.engine.Engine;
import org.beamwright.core.evaluation.Dvh;
import org.beamwright.core.material.Material;
import org.beamwright.core.protocol.Criterion;
import org.beamwright.core.protocol.Role;
import org.beamwright.core.protocol.StructureGoals;

/**
 * How a plan's dose compares with Monte Carlo.
 *
 * @param gamma each voxel's index at 3 %/3 mm, up to 2; NaN under 10 % of the plan's highest dose
 * @param passRate the share of the compared voxels whose index is at most 1
 * @param strict what else the verdict rests on
 */
public record Verification(
        Recalculation simulated,
        float[] gamma,
        double passRate,
        List<Tissue> tissues,
        List<Doses> structures,
        Strict strict) {
    private static final double LEAST_PASS_RATE = 0.95;

    /** The tolerance that decides, which is that of AAPM TG-218. */
    public static final String DECIDING = "3%/2mm";

    /** A mean dose that is off by more than this share is worth a sentence. */
    private static final double NOTABLE = 0.02;

    /** A few voxels of a tissue say nothing about it. */
    private static final double NOTABLE_CC = 5;

    /** Tissues as the pencil beam's errors group them. */
    public enum Kind {
        AIR("air"),
        LIGHT("lung and other light tissue"),
        SOFT("soft tissue"),
        BONE("bone");

        private final String label;

        Kind(String label) {
            this.label = label;
        }

        public String label() {
            return label;
        }

        static Kind of(float density) {
            return switch (Material.ofDensity(density)) {
                case AIR -> AIR;
                case LUNG -> LIGHT;
                case ADIPOSE, WATER, MUSCLE -> SOFT;
                case BONE -> BONE;
            };
        }
    }

    /** The compared voxels of one kind. The excess is the share by which their planned mean dose exceeds the simulated one. */
    public record Tissue(Kind kind, double volumeCc, double passRate, double excess) {}

    /**
     * The finer comparisons.
     *
     * @param planned how the plan's own dose was computed; the simulation gives the same kind of dose
     * @param gamma each voxel's index at the {@link #DECIDING} tolerance
     * @param passRates by tolerance: "3%/3mm", "3%/2mm" and "2%/2mm"
     */
    public record Strict(DoseMethod planned, float[] gamma, Map<String, Double> passRates, List<ColdSpot> coldSpots) {}

    /** Takes a comparison at one tolerance, which then decides. */
    public Verification(
            Recalculation simulated, float[] gamma, double passRate, List<Tissue> tissues, List<Doses> structures) {
        this(
                simulated,
                gamma,
                passRate,
                tissues,
                structures,
                new Strict(DoseMethod.PENCIL_BEAM, gamma, Map.of(DECIDING, passRate), List.of()));
    }

    /**
     * One structure's histograms.
     *
     * @param plannedWithNoise of the planned dose with the simulation's noise added
     * @param noise what noise does to the simulated histogram
     * @param undecided the criteria that the plan does not call met although its dose meets them
     */
    public record Doses(
            StructureGoals goals,
            Dvh planned,
            Dvh simulated,
            Dvh plannedWithNoise,
            Optional<DvhNoise> noise,
            List<String> undecided) {
        /** Takes a simulated histogram of unknown noise, which is then judged as it stands. */
        public Doses(StructureGoals goals, Dvh planned, Dvh simulated, Dvh plannedWithNoise) {
            this(goals, planned, simulated, plannedWithNoise, Optional.empty(), List.of());
        }

        /** Returns a criterion's simulated value, extrapolated to no noise from the whole simulation and its halves. */
        public double withoutNoise(Criterion criterion) {
            return Math.max(
                    0,
                    simulated.value(criterion)
                            - noise.map(known -> known.shift(dvh -> dvh.value(criterion)))
                                    .orElse(0.0));
        }

        public boolean isMetInPlan(Criterion criterion) {
            return criterion.isMetBy(planned.value(criterion)) && !undecided.contains(criterion.text());
        }

        /** A small target can be well off while nearly every voxel of the patient passes. */
        private boolean isMisdosedTarget() {
            return goals.role() == Role.TARGET && Math.abs(planned.meanGy() / simulated.meanGy() - 1) > NOTABLE;
        }

        /** Returns the criteria that the plan calls met, and Monte Carlo does not. */
        public List<Criterion> lost() {
            return goals.criteria().stream()
                    .filter(criterion -> isMetInPlan(criterion) && !criterion.isMetBy(withoutNoise(criterion)))
                    .toList();
        }
    }

    /** True if 95 % of the voxels pass at 3 %/2 mm, no criterion is lost, and each target has its planned mean and no cold spot. */
    public boolean passed() {
        return decidingPassRate() >= LEAST_PASS_RATE
                && strict.coldSpots().isEmpty()
                && structures.stream().allMatch(doses -> doses.lost().isEmpty() && !doses.isMisdosedTarget());
    }

    private double decidingPassRate() {
        return Objects.requireNonNull(strict.passRates().get(DECIDING));
    }

    /** Returns, in plain words, each way in which the plan's dose should not be trusted. */
    public List<String> findings() {
        List<String> findings = new ArrayList<>();
        if (decidingPassRate() < LEAST_PASS_RATE) {
            findings.add(text(
                    "Only %.1f %% of the voxels pass at 3 %%/2 mm, where 95 %% should. Do not rely on this plan's dose.",
                    100 * decidingPassRate()));
        }
        String engine = strict.planned().engine() == Engine.PENCIL_BEAM ? "pencil beam" : "plan's dose";
        for (Tissue tissue : tissues) {
            if (tissue.volumeCc() >= NOTABLE_CC
                    && (Math.abs(tissue.excess()) > NOTABLE || tissue.passRate() < LEAST_PASS_RATE)) {
                findings.add(text(
                        "The %s is worse in %s (%.0f cc): on average it %s, and %.1f %% of the voxels pass at 3 %%/3 mm.",
                        engine,
                        tissue.kind().label(),
                        tissue.volumeCc(),
                        misstates(tissue.excess()),
                        100 * tissue.passRate()));
            }
        }
        structures.forEach(doses -> addFindings(doses, engine, findings));
        return findings;
    }

    private void addFindings(Doses doses, String engine, List<String> findings) {
        String name = doses.goals().name();
        double excess = doses.planned().meanGy() / doses.simulated().meanGy() - 1;
        if (doses.isMisdosedTarget()) {
            findings.add(text(
                    "In %s the %s %s: the mean is %.1f Gy by Monte Carlo, not %.1f Gy.",
                    name,
                    engine,
                    misstates(excess),
                    doses.simulated().meanGy(),
                    doses.planned().meanGy()));
        }
        List<ColdSpot> spots = strict.coldSpots().stream()
                .filter(spot -> spot.structure().equals(name))
                .toList();
        if (!spots.isEmpty()) {
            ColdSpot largest = spots.get(0);
            findings.add(text(
                    "%s has %s that the plan does not show. %s %.1f cc, %.1f Gy under the plan, at x = %.0f, y = %.0f, z = %.0f mm.",
                    name,
                    spots.size() == 1 ? "a cold spot" : spots.size() + " cold spots",
                    spots.size() == 1 ? "It is" : "The largest is",
                    largest.volumeCc(),
                    largest.shortfallGy(),
                    largest.centreMm().x(),
                    largest.centreMm().y(),
                    largest.centreMm().z()));
        }
        for (Criterion criterion : doses.lost()) {
            findings.add(text(
                    "%s meets %s in the plan, but not by Monte Carlo, which gives %.2f %s after allowing for noise.",
                    name,
                    criterion.text(),
                    doses.withoutNoise(criterion),
                    criterion.metric().unit()));
        }
    }

    private static String misstates(double excess) {
        return text("%s the dose by %.1f %%", excess > 0 ? "overstates" : "understates", 100 * Math.abs(excess));
    }

    @SuppressWarnings("AnnotateFormatMethod") // The annotation's library is no dependency.
    private static String text(String format, Object... values) {
        return String.format(Locale.ROOT, format, values);
    }
}
