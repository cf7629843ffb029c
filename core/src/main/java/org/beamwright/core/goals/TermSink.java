package org.beamwright.core.goals;

import org.beamwright.core.Internal;

/** Takes quadratic penalty terms on the course's total dose. */
@Internal
public interface TermSink {
    /** Penalises dose over the threshold for a side of +1, and under it for -1. */
    void add(int row, int side, double thresholdGy, double weight);
}
