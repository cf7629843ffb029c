package org.beamwright.core.goals;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.beamwright.core.patient.Structure;
import org.beamwright.core.sampling.Region;
import org.beamwright.core.sampling.VoxelSample;

/**
 * The penalty that one criterion exerts, adapted between rounds by the method of multipliers: a row that still offends
 * has its threshold moved further in. That movement is capped, so a penalty has a greatest force, and the force is set by
 * the criterion's priority.
 */
final class CriterionPenalty {
    /** Aim this share of the prescription inside the limit, since rounds converge from the offending side. */
    private static final double MARGIN = 0.007;

    /** Of the volume that may offend, this share goes unpenalised; the rest absorbs rows that are late to follow. */
    private static final double EXEMPT_SHARE = 0.7;

    /** But no more of the volume than this is penalised beyond need, or a loose limit would act as a tight one. */
    private static final double MOST_IN_RESERVE = 0.03;

    private static final double MAX_MARGIN = 0.02;

    /** A threshold moves in by at most this share of the prescription. */
    private static final double MAX_SHIFT = 0.15;

    /** A mean's weight against a target voxel's is that of this share of all target voxels. */
    private static final double MEAN_STIFFNESS = 0.01;

    /** An organ that is given up keeps this share of its first penalty's greatest force. */
    private static final double GIVEN_UP_FORCE = 0.1;

    private final DoseLimit limit;
    private final VoxelSample sample;
    private final Structure structure;
    private final Region region;
    private final boolean onPoint;
    private final double scaleGy;
    private final double unitWeight;
    private final double[] shiftGy;

    /** For a limit on a point, how much hotter than each row is the hottest voxel that it stands for. */
    private final double[] hiddenGy;

    private final BitSet exempt = new BitSet();
    private double weight;
    private double aimGy;
    private double marginGy;
    private double exemptShare;
    private boolean frozen;

    /** Once a limit on a point is given up, the rows that it lets off are held to this. */
    private double lostGy;

    CriterionPenalty(DoseLimit limit, Subject subject, double stiffness, ConformalDose conformal) {
        this.limit = limit;
        sample = conformal.sample();
        structure = subject.voxels();
        region = limit.onMean()
                ? new Region(new int[] {sample.meanRow(subject.structure())}, new double[] {1})
                : subject.rows();
        onPoint = limit.isOnPoint(subject.volumeCc(sample));
        scaleGy = sample.anatomy().protocol().highestPrescriptionGy();
        shiftGy = new double[region.size()];
        hiddenGy = new double[region.size()];
        unitWeight = limit.onMean() ? MEAN_STIFFNESS * ConformalDose.TARGET_WEIGHT : conformal.voxelWeight();
        weight = stiffness * unitWeight;
        marginGy = MARGIN * scaleGy;
        aimGy = limit.limitGy() - limit.side() * marginGy;
        exemptShare = usualExemptShare();
        if (limit.onMean() && limit.side() > 0) {
            // Until a dose is known, ask no more than the dose falling off from the targets would allow.
            aimGy = Math.max(aimGy, subject.rows().mean(row -> Math.max(0, 2 * conformal.ceilingGy(row) - scaleGy)));
        } else if (limit.side() > 0) {
            exemptWorst(n -> conformal.ceilingGy(region.rows()[n]));
        } else if (!limit.onMean()) {
            IntStream.range(0, region.size())
                    .filter(n -> conformal.inBuildUp(region.rows()[n]))
                    .forEach(exempt::set);
        }
    }

    PenaltyState state() {
        return new PenaltyState(
                weight,
                aimGy,
                marginGy,
                exemptShare,
                frozen,
                lostGy,
                shiftGy.clone(),
                hiddenGy.clone(),
                exempt.toLongArray());
    }

    void restore(PenaltyState state) {
        weight = state.weight();
        aimGy = state.aimGy();
        marginGy = state.marginGy();
        exemptShare = state.exemptShare();
        frozen = state.frozen();
        lostGy = state.lostGy();
        System.arraycopy(state.shiftGy(), 0, shiftGy, 0, shiftGy.length);
        System.arraycopy(state.hiddenGy(), 0, hiddenGy, 0, hiddenGy.length);
        exempt.clear();
        exempt.or(BitSet.valueOf(state.exempt()));
    }

    void addTo(TermSink terms, double softening) {
        for (int n = 0; n < region.size(); n++) {
            // A voxel that the structure barely touches can decide its maximum, so there it counts in full.
            double rowWeight = softening * weight * (onPoint ? Math.max(1, region.voxels()[n]) : region.voxels()[n]);
            if (!exempt.get(n)) {
                terms.add(region.rows()[n], limit.side(), aimGy - limit.side() * shiftGy[n] - hiddenGy[n], rowWeight);
            } else if (onPoint) {
                terms.add(region.rows()[n], 1, lostGy, rowWeight);
            }
        }
    }

    /**
     * Moves the thresholds after a round.
     *
     * @param trueGy the limit's value on every voxel, which shows how far the sampled rows mislead
     * @param pace the share of an offence by which its threshold moves; a near miss widens the margin by the rest
     */
    void adapt(float[] doseGy, double[] rowsGy, double trueGy, double pace) {
        if (frozen) {
            return;
        }
        if (onPoint) {
            double[] hottestGy = sample.hottestGy(structure, doseGy);
            Arrays.setAll(hiddenGy, n -> hottestGy[region.rows()[n]] - rowsGy[region.rows()[n]]);
        }
        IntToDoubleFunction offenceGy = n -> limit.side() * rowsGy[region.rows()[n]] + hiddenGy[n];
        double sampledGy = limit.side() * exemptWorst(offenceGy);
        double unseenGy = onPoint || exemptShare > limit.allowedShare() ? 0 : trueGy - sampledGy;
        double excessGy = limit.side() * (trueGy - limit.limitGy());
        if (excessGy > 0 && excessGy < MAX_MARGIN * scaleGy) {
            marginGy = Math.min(MAX_MARGIN * scaleGy, marginGy + (1 - pace) * (excessGy + 0.1));
        }
        aimGy = limit.limitGy() - limit.side() * marginGy - unseenGy;
        for (int n = 0; n < region.size(); n++) {
            double movedGy = shiftGy[n] + pace * (offenceGy.applyAsDouble(n) - limit.side() * aimGy);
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

    /** Stops aiming at the limit: a mean keeps a gentle penalty, and the rows of a volume that now keep the limit are held to it. */
    void giveUp(double[] rowsGy, double firstStrength, double valueGy) {
        Arrays.fill(shiftGy, 0);
        if (limit.onMean()) {
            weight *= GIVEN_UP_FORCE * firstStrength;
            aimGy = rowsGy[region.rows()[0]] - limit.side() * MAX_SHIFT * scaleGy;
            frozen = true;
            return;
        }
        weight *= firstStrength;
        lostGy = Math.max(valueGy, limit.limitGy());
        double lost = IntStream.range(0, region.size())
                .filter(n -> limit.side() * (rowsGy[region.rows()[n]] - limit.limitGy()) > 0)
                .mapToDouble(n -> region.voxels()[n])
                .sum();
        exemptShare = Math.min(1, 1.5 * Math.max(limit.allowedShare(), lost / region.totalVoxels()));
        exemptWorst(n -> limit.side() * rowsGy[region.rows()[n]]);
    }

    /** Aims at the limit again. The next round's dose decides which rows are exempt. */
    void retry(double stiffness) {
        weight = stiffness * unitWeight;
        exemptShare = usualExemptShare();
        frozen = false;
    }

    private double usualExemptShare() {
        return onPoint ? 0 : Math.max(EXEMPT_SHARE * limit.allowedShare(), limit.allowedShare() - MOST_IN_RESERVE);
    }

    /** Exempts the worst rows, and returns the offence of the row that decides the limit. */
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
            if (passedVoxels <= limit.allowedShare() * totalVoxels - 1) {
                deciding = n;
            }
            passedVoxels += region.voxels()[n];
            exempt.set(n, passedVoxels <= exemptShare * totalVoxels);
        }
        return offence.applyAsDouble(deciding);
    }
}
