package org.beamwright.core.goals;

import org.beamwright.core.Internal;

/**
 * What the rounds have made of one criterion's penalty.
 *
 * @param aimGy the threshold before any row's shift
 * @param exemptShare of the volume, that goes unpenalised
 * @param frozen true for a mean that has been given up
 * @param lostGy what the exempt rows are held to, once a limit on a point is given up
 * @param shiftGy for each row, how far its threshold has moved in
 * @param hiddenGy for each row, how much hotter is the hottest voxel that it stands for
 * @param exempt a bit for each row
 */
@Internal
public record PenaltyState(
        double weight,
        double aimGy,
        double marginGy,
        double exemptShare,
        boolean frozen,
        double lostGy,
        double[] shiftGy,
        double[] hiddenGy,
        long[] exempt) {}
