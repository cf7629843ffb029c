package org.beamwright.core.delivery;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.beamwright.core.dose.BeamletGrid;
import org.beamwright.core.dose.FluenceMap;
import org.beamwright.core.geometry.Vec3;

/** Arcs or sliding windows for a whole course, whose leaves and monitor units descend the plan's own objective together. */
final class MovingDraft implements DeliveryDraft {
    /** The costs in this class are shares of the objective. This one is for a centimetre more between neighbouring tips, on average. */
    private static final double JOG_COST = 0.15;

    /** Openings with more edge than this have their jogs cost more, up to a limit, since a small target has much edge in any case. */
    private static final double USUAL_EDGE_PER_MM = 0.115;

    private static final double MOST_JOG_FACTOR = 4;

    /** For monitor units that change by their own mean from each interval to the next. */
    private static final double UNEVEN_COST = 0.05;

    /** A sliding window pays this share of both. Its leaves must differ to modulate at all, and no gantry waits for its dose rate. */
    private static final double SLIDING_SHARE = 0.5;

    /** For the monitor units that the plan may have, which favours wide openings. */
    private static final double MU_COST = 0.05;

    /** For twice as many, growing with the square of the excess. */
    private static final double EXCESS_MU_COST = 30;

    /** A rule is this many times as stiff, per column, as the usual slope of the objective by a tip. */
    private static final double RULE_STIFFNESS = 3;

    /** Fluence beside the beamlets costs this many times their usual slope. */
    private static final double UNSEEN_COST = 1;

    /** The first sweeps leave this share of the monitor units to the descent. */
    private static final double FIRST_MU_SHARE = 0.9;

    private final MovingLeaves technique;
    private final List<Trajectory> trajectories;
    private final List<Integer> fractions;
    private final List<MovingField> fields = new ArrayList<>();
    private final int beamlets;
    private final double mostMu;

    /** Takes the grids of all the trajectories' views, in their order. */
    MovingDraft(
            MovingLeaves technique, List<Trajectory> trajectories, List<BeamletGrid> grids, List<Integer> fractions) {
        this.technique = technique;
        this.trajectories = trajectories;
        this.fractions = List.copyOf(fractions);
        mostMu = technique.mostCourseMu();
        int intervals = trajectories.stream()
                .flatMap(each -> each.views().stream())
                .mapToInt(Trajectory.Run::size)
                .sum();
        int allFractions = fractions.stream().mapToInt(Integer::intValue).sum();
        int offset = 0;
        for (int count : fractions) {
            int view = 0;
            for (Trajectory trajectory : trajectories) {
                List<BeamletGrid> own =
                        grids.subList(view, view + trajectory.views().size());
                int[] firstBeamlets = new int[own.size()];
                for (int n = 0; n < own.size(); offset += own.get(n++).count()) {
                    firstBeamlets[n] = offset;
                }
                fields.add(new MovingField(
                        trajectory,
                        own,
                        firstBeamlets,
                        technique.machine().collimator(technique.energy()),
                        technique.machine().speeds(),
                        count,
                        mostMu * count / allFractions / intervals));
                view += own.size();
            }
        }
        beamlets = offset;
    }

    void requireRoom() {
        fields.forEach(field -> field.rows.requireRoom());
    }

    /** Takes for each phase a map for each sweep. The monitor units are shared among the sweeps as their fluence is. */
    MovingDraft fitted(List<List<FluenceMap>> maps) {
        double allFluence = maps.stream()
                .flatMap(List::stream)
                .mapToDouble(MovingDraft::level)
                .sum();
        Iterator<MovingField> next = fields.iterator();
        for (List<FluenceMap> phase : maps) {
            int first = 0;
            for (Trajectory trajectory : trajectories) {
                List<FluenceMap> own =
                        phase.subList(first, first + trajectory.sweeps().size());
                next.next()
                        .fit(
                                own,
                                own.stream()
                                        .mapToDouble(map ->
                                                allFluence > 0 ? FIRST_MU_SHARE * mostMu * level(map) / allFluence : 0)
                                        .toArray());
                first += own.size();
            }
        }
        return this;
    }

    MovingDraft resumed(Treatment treatment) {
        Iterator<MovingField> next = fields.iterator();
        treatment
                .groups()
                .forEach(group -> group.fields().forEach(field -> next.next().resume(field)));
        return this;
    }

    /** Returns the mean fluence, weighted by itself, which closed parts of the map do not lower. */
    private static double level(FluenceMap map) {
        double sum = 0;
        double squares = 0;
        for (float mu : map.mu()) {
            sum += mu;
            squares += mu * mu;
        }
        return sum > 0 ? squares / sum : 0;
    }

    @Override
    public double[] beamletFluence() {
        double[] x = new double[beamlets];
        fields.forEach(field -> field.fluence.add(field.motion(), x));
        return x;
    }

    @Override
    public void reshape(Differentiable objective, int evaluations) {
        settle(objective, evaluations, Double.POSITIVE_INFINITY);
    }

    @Override
    public void settle(Differentiable objective, int evaluations, double travelMm) {
        int[] firsts = new int[fields.size() + 1];
        IntStream.range(0, fields.size())
                .forEach(n -> firsts[n + 1] = firsts[n] + fields.get(n).variables());
        double[] variables = new double[firsts[fields.size()]];
        double[] lower = new double[variables.length];
        double[] upper = new double[variables.length];
        double[] metric = new double[variables.length];
        for (int n = 0; n < fields.size(); n++) {
            fields.get(n).pack(firsts[n], travelMm, variables, lower, upper, metric);
        }
        double[] best =
                new BoxDescent(lower, upper, metric).minimise(new Cost(objective, firsts), variables, evaluations);
        for (int n = 0; n < fields.size(); n++) {
            fields.get(n).unpack(best, firsts[n]);
        }
    }

    @Override
    public Treatment treatment(Vec3 isocentreMm) {
        int each = trajectories.size();
        return new Treatment(
                isocentreMm,
                technique.machine(),
                technique.limits(),
                IntStream.range(0, fractions.size())
                        .mapToObj(phase -> new FractionGroup(
                                fractions.get(phase),
                                fields.subList(phase * each, (phase + 1) * each).stream()
                                        .map(field -> field.field(technique.energy()))
                                        .toList()))
                        .toList());
    }

    /** The objective with all that is added to it, on scales that are taken from where the descent begins. */
    private final class Cost implements Differentiable {
        private final Differentiable objective;
        private final int[] firsts;
        private final double[] beamletGradient = new double[beamlets];
        private final double unit;
        private final double usualSlope;
        private final double jogCost;
        private final double unevenCost;

        Cost(Differentiable objective, int[] firsts) {
            this.objective = objective;
            this.firsts = firsts;
            unit = objective.valueAndGradient(beamletFluence(), beamletGradient);
            usualSlope = Math.sqrt(Arrays.stream(beamletGradient)
                    .map(slope -> slope * slope)
                    .average()
                    .orElseThrow());
            double edge = fields.stream()
                            .map(field -> Complexity.of(field.field(technique.energy()), technique.machine()))
                            .reduce(Complexity.NONE, Complexity::and)
                            .edgePerMm()
                    / USUAL_EDGE_PER_MM;
            double share = technique.arcs().isEmpty() ? SLIDING_SHARE : 1;
            unevenCost = share * UNEVEN_COST;
            jogCost = share * JOG_COST * Math.max(1, Math.min(MOST_JOG_FACTOR, StrictMath.pow(edge, 6)));
        }

        @Override
        public double valueAndGradient(double[] variables, double[] gradient) {
            List<LeafMotion> motions = IntStream.range(0, fields.size())
                    .mapToObj(n -> fields.get(n).motionAt(variables, firsts[n]))
                    .toList();
            double[] x = new double[beamlets];
            double value = 0;
            double share = 0;
            for (int n = 0; n < fields.size(); n++) {
                value += UNSEEN_COST * usualSlope * fields.get(n).fluence.add(motions.get(n), x);
                share += Arrays.stream(motions.get(n).mu()).sum() / mostMu;
            }
            double excess = Math.max(0, share - 1);
            value += objective.valueAndGradient(x, beamletGradient)
                    + unit * (MU_COST * share + EXCESS_MU_COST * excess * excess);
            for (int n = 0; n < fields.size(); n++) {
                MovingField field = fields.get(n);
                LeafMotion motion = motions.get(n);
                LeafMotion slopes = new LeafMotion(motion.mu().length, motion.rows());
                Arrays.fill(slopes.mu(), unit * (MU_COST + 2 * EXCESS_MU_COST * excess) / mostMu);
                field.fluence.addGradient(motion, beamletGradient, UNSEEN_COST * usualSlope, slopes);
                double meanMu = Arrays.stream(field.motion().mu()).average().orElseThrow();
                value += field.costs.breaches(motion, RULE_STIFFNESS * usualSlope * meanMu, slopes)
                        + field.costs.raggedness(motion, jogCost * unit / fields.size(), slopes)
                        + MotionCosts.unevenness(
                                motion.mu(), unevenCost * unit / (fields.size() * meanMu * meanMu), slopes.mu());
                field.writeGradient(variables, firsts[n], slopes, gradient);
            }
            return value;
        }
    }
}
