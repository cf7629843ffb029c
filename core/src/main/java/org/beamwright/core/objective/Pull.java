package org.beamwright.core.objective;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The penalty that one criterion exerts, adapted between rounds by the method of multipliers: a row that still offends
 * has its threshold moved further in. That movement is capped, so a pull has a greatest force, and the force is set by
 * the criterion's priority.
 */
final class Pull {
    /** Aim this share of the prescription inside the limit, since rounds converge from the offending side. */
    private static final double MARGIN = Knobs.get("margin", 0.007);

    /** Of the volume that may offend, this share goes unpenalised; the rest absorbs rows that are late to follow. */
    private static final double EXEMPT_SHARE = Knobs.get("exempt", 0.7);

    /** A limit on a volume this small stands for the maximum, so none of its rows is let off. */
    private static final double POINT_CC = 0.5;

    private static final double MAX_MARGIN = Knobs.get("maxmargin", 0.02);

    private static final double MAX_SHIFT = Knobs.get("shift", 0.15);

    /** A mean's weight against a target voxel's is that of this share of all target voxels. */
    private static final double MEAN_STIFFNESS = Knobs.get("meanstiff", 0.01);

    /** An organ that is given up keeps this share of its first pull's greatest force. */
    private static final double RESIGNED_FORCE = Knobs.get("resigned", 0.1);

    private final Demand demand;
    private final Region region;
    private final double scaleGy;
    private final double volumeCc;
    private final double[] shiftGy;
    private final BitSet exempt = new BitSet();
    private double weight;
    private double aimGy;
    /** Once an upper limit is given up, the rows that it lets off are held to this. */
    private double lostGy = Double.NaN;

    private double marginGy;
    private double exemptShare;
    private double step = 1;

    Pull(Demand demand, int structure, double stiffness, VoxelSample sample, Shaping shaping) {
        this.demand = demand;
        region = demand.onMean()
                ? new Region(new int[] {sample.meanRow(structure)}, new double[] {1})
                : sample.whole(structure);
        scaleGy = sample.anatomy().planningCase().highestPrescriptionGy();
        shiftGy = new double[region.size()];
        weight = stiffness * (demand.onMean() ? MEAN_STIFFNESS * Shaping.TARGET_WEIGHT : shaping.voxelWeight());
        aimGy = demand.limitGy() - demand.side() * MARGIN * scaleGy;
        marginGy = MARGIN * scaleGy;
        volumeCc = region.totalVoxels()
                * sample.anatomy().planningCase().patient().grid().voxelCc();
        exemptShare = demand.side() > 0 && demand.allowedShare() * volumeCc <= POINT_CC
                ? 0
                : EXEMPT_SHARE * demand.allowedShare();
        if (demand.onMean() && demand.side() > 0) {
            // Until a dose is known, ask no more than the dose falling off from the targets would allow.
            aimGy = Math.max(
                    aimGy, sample.whole(structure).mean(row -> Math.max(0, 2 * shaping.ceilingGy(row) - scaleGy)));
        } else if (demand.side() > 0) {
            exemptWorst(n -> shaping.ceilingGy(region.rows()[n]));
        } else if (!demand.onMean()) {
            IntStream.range(0, region.size())
                    .filter(n -> shaping.inBuildUp(region.rows()[n]))
                    .forEach(exempt::set);
        }
    }

    void addTo(Terms terms, double softening) {
        if (exemptShare > 0 && demand.allowedShare() * volumeCc <= POINT_CC && !Double.isNaN(lostGy)) {
            exempt.stream().forEach(n -> terms.add(region.rows()[n], 1, lostGy, weight * region.voxels()[n]));
        }
        for (int n = exempt.nextClearBit(0); n < region.size(); n = exempt.nextClearBit(n + 1)) {
            terms.add(
                    region.rows()[n],
                    demand.side(),
                    aimGy - demand.side() * shiftGy[n],
                    softening * weight * region.voxels()[n]);
        }
    }

    /**
     * Moves the thresholds after a round.
     *
     * @param trueGy the demand's value on every voxel, which shows how far the sampled rows mislead
     */
    void adapt(double[] rowsGy, double trueGy, double pace) {
        if (step == 0) {
            return;
        }
        IntToDoubleFunction offenceGy = n -> demand.side() * rowsGy[region.rows()[n]];
        double sampledGy = demand.side() * exemptWorst(offenceGy);
        double unseenGy = exemptShare > demand.allowedShare() ? 0 : trueGy - sampledGy;
        double excessGy = demand.side() * (trueGy - demand.limitGy());
        if (excessGy > 0 && excessGy < MAX_MARGIN * scaleGy) {
            // Segments land near their aim and not on it, so a near miss calls for aiming further in.
            marginGy = Math.min(MAX_MARGIN * scaleGy, marginGy + (1 - pace) * (excessGy + 0.1));
        }
        aimGy = demand.limitGy() - demand.side() * marginGy - unseenGy;
        for (int n = 0; n < region.size(); n++) {
            double movedGy = shiftGy[n] + pace * step * (offenceGy.applyAsDouble(n) - demand.side() * aimGy);
            shiftGy[n] = Math.max(0, Math.min(MAX_SHIFT * scaleGy, movedGy));
        }
    }

    boolean isSaturated() {
        return IntStream.range(0, region.size())
                .anyMatch(n -> !exempt.get(n) && shiftGy[n] >= 0.99 * MAX_SHIFT * scaleGy);
    }

    /** Doubles the greatest force and leaves the present one as it is. */
    void strengthen() {
        weight *= 2;
        Arrays.setAll(shiftGy, n -> shiftGy[n] / 2);
    }

    /** Stops fighting for the limit: a mean keeps a gentle pull, and a volume keeps the rows that it has won. */
    void resign(double[] rowsGy, double firstStrength, double valueGy) {
        Arrays.fill(shiftGy, 0);
        if (demand.onMean()) {
            weight *= RESIGNED_FORCE * firstStrength;
            aimGy = rowsGy[region.rows()[0]] - demand.side() * MAX_SHIFT * scaleGy;
            step = 0;
            return;
        }
        weight *= firstStrength;
        lostGy = demand.side() > 0 ? Math.max(valueGy, demand.limitGy()) : Double.NaN;
        double lost = IntStream.range(0, region.size())
                .filter(n -> demand.side() * (rowsGy[region.rows()[n]] - demand.limitGy()) > 0)
                .mapToDouble(n -> region.voxels()[n])
                .sum();
        exemptShare = Math.min(1, 1.5 * Math.max(demand.allowedShare(), lost / region.totalVoxels()));
        exemptWorst(n -> demand.side() * rowsGy[region.rows()[n]]);
    }

    /** Exempts the worst rows, and returns the offence of the row that decides the demand. */
    private double exemptWorst(IntToDoubleFunction offence) {
        long[] worstFirst = IntStream.range(0, region.size())
                .mapToLong(n -> Math.round(-offence.applyAsDouble(n) * 1e5) << 32 | n)
                .sorted()
                .toArray();
        double totalVoxels = region.totalVoxels();
        double passedVoxels = 0;
        int deciding = (int) worstFirst[0];
        exempt.clear();
        for (long entry : worstFirst) {
            int n = (int) entry;
            if (passedVoxels <= demand.allowedShare() * totalVoxels - 1) {
                deciding = n;
            }
            passedVoxels += region.voxels()[n];
            exempt.set(n, passedVoxels <= exemptShare * totalVoxels);
        }
        return offence.applyAsDouble(deciding);
    }
}
