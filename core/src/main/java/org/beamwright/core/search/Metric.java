package org.beamwright.core.search;

/** A Hilbert-space distance between beam sets, so that exp(-c d²) is a correlation. Sets are arrays of candidates. */
interface Metric {
    /** Remembers a sampled set. */
    void add(int[] sample);

    /** Returns the squared distance to each sample, in a new array. */
    double[] squaredDistances(int[] set);

    /** Returns at least the squared distance from the centre to any set that takes each beam from its members. */
    double squaredReach(int[] centre, int[][] members);
}
