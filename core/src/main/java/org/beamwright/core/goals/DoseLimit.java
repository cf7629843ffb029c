package org.beamwright.core.goals;

import org.beamwright.core.Internal;
import org.beamwright.core.evaluation.Dvh;
import org.beamwright.core.protocol.Criterion;

/**
 * A criterion restated in dose alone: the mean, or all but a share of the volume, must stay on one side of a limit.
 *
 * @param side +1 if dose above the limit offends, -1 if dose below it does
 * @param allowedShare of the volume that may offend
 */
@Internal
public record DoseLimit(boolean onMean, int side, double limitGy, double allowedShare) {
    /** An upper limit on a volume this small stands for the maximum. */
    private static final double POINT_CC = 0.5;

    public boolean isOnPoint(double volumeCc) {
        return !onMean && side > 0 && allowedShare * volumeCc <= POINT_CC;
    }

    public static DoseLimit of(Criterion criterion, double volumeCc) {
        int side = criterion.atLeast() ? -1 : 1;
        return switch (criterion.metric()) {
            case MEAN -> new DoseLimit(true, side, criterion.limit(), 0);
            case MAX -> atHottest(0, side, criterion.limit());
            case MIN -> atHottest(1, side, criterion.limit());
            case DOSE_AT_PERCENT -> atHottest(criterion.at() / 100, side, criterion.limit());
            case DOSE_AT_CC -> atHottest(criterion.at() / volumeCc, side, criterion.limit());
            case PERCENT_AT_DOSE -> atHottest(criterion.limit() / 100, side, criterion.at());
            case CC_AT_DOSE -> atHottest(criterion.limit() / volumeCc, side, criterion.at());
        };
    }

    /** Returns the dose, on every voxel of the structure, that the limit applies to. */
    public double valueGy(Dvh dvh) {
        double hottestShare = side > 0 ? allowedShare : 1 - allowedShare;
        return dvh.value(new Criterion(
                onMean ? Criterion.Metric.MEAN : Criterion.Metric.DOSE_AT_PERCENT,
                100 * hottestShare,
                side < 0,
                limitGy));
    }

    /** Returns that dose as a verdict on the criterion reads it, which rounds small volumes as {@link Dvh#value} does. */
    public double judgedGy(Criterion criterion, Dvh dvh) {
        return criterion.metric().unit().equals("Gy")
                ? dvh.value(criterion)
                : of(criterion, dvh.volumeCc()).valueGy(dvh);
    }

    /** Returns the limit moved inwards, or outwards by a negative dose. */
    DoseLimit tightened(double byGy) {
        return new DoseLimit(onMean, side, limitGy - side * byGy, allowedShare);
    }

    private static DoseLimit atHottest(double share, int side, double limitGy) {
        double hottestShare = Math.min(1, share);
        return new DoseLimit(false, side, limitGy, side > 0 ? hottestShare : 1 - hottestShare);
    }
}
