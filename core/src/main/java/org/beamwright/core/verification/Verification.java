package org.beamwright.core.verification;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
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
 */
public record Verification(
        Recalculation simulated, float[] gamma, double passRate, List<Tissue> tissues, List<Doses> structures) {
    private static final double LEAST_PASS_RATE = 0.95;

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

    /** One structure's histograms. The last is of the planned dose with the simulation's noise added. */
    public record Doses(StructureGoals goals, Dvh planned, Dvh simulated, Dvh plannedWithNoise) {
        /** Returns a criterion's simulated value, less what noise alone does to it. */
        public double withoutNoise(Criterion criterion) {
            return Math.max(
                    0, simulated.value(criterion) - (plannedWithNoise.value(criterion) - planned.value(criterion)));
        }
    }

    public boolean passed() {
        return passRate >= LEAST_PASS_RATE;
    }

    /** Returns, in plain words, each way in which the plan's dose should not be trusted. */
    public List<String> findings() {
        List<String> findings = new ArrayList<>();
        if (!passed()) {
            findings.add(text(
                    "Only %.1f %% of the voxels pass, where 95 %% should. Do not rely on this plan's pencil-beam dose.",
                    100 * passRate));
        }
        for (Tissue tissue : tissues) {
            if (tissue.volumeCc() >= NOTABLE_CC
                    && (Math.abs(tissue.excess()) > NOTABLE || tissue.passRate() < LEAST_PASS_RATE)) {
                findings.add(text(
                        "The pencil beam is worse in %s (%.0f cc): on average it %s, and %.1f %% of the voxels pass. Trust Monte Carlo there.",
                        tissue.kind().label(), tissue.volumeCc(), misstates(tissue.excess()), 100 * tissue.passRate()));
            }
        }
        for (Doses doses : structures) {
            double excess = doses.planned().meanGy() / doses.simulated().meanGy() - 1;
            if (doses.goals().role() == Role.TARGET && Math.abs(excess) > NOTABLE) {
                findings.add(text(
                        "In %s the pencil beam %s: the mean is %.1f Gy by Monte Carlo, not %.1f Gy.",
                        doses.goals().name(),
                        misstates(excess),
                        doses.simulated().meanGy(),
                        doses.planned().meanGy()));
            }
            for (Criterion criterion : doses.goals().criteria()) {
                if (criterion.isMetBy(doses.planned().value(criterion))
                        && !criterion.isMetBy(doses.withoutNoise(criterion))) {
                    findings.add(text(
                            "%s meets %s in the plan, but not by Monte Carlo, which gives %.2f %s after allowing for noise.",
                            doses.goals().name(),
                            criterion.text(),
                            doses.withoutNoise(criterion),
                            criterion.metric().unit()));
                }
            }
        }
        return findings;
    }

    private static String misstates(double excess) {
        return text("%s the dose by %.1f %%", excess > 0 ? "overstates" : "understates", 100 * Math.abs(excess));
    }

    @SuppressWarnings("AnnotateFormatMethod") // The annotation's library is no dependency.
    private static String text(String format, Object... values) {
        return String.format(Locale.ROOT, format, values);
    }
}
