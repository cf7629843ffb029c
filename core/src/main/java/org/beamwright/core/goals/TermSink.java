package org.beamwright.core.goals;

import org.beamwright.core.Internal;

/** Takes quadratic penalty terms on the course's total dose. */
@Internal
public interface TermSink {
    /** @param side +1 to penalise dose over the threshold, -1 under it */
    void add(int row, int side, double thresholdGy, double weight);
}
