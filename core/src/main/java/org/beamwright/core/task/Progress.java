package org.beamwright.core.task;

/** Hears how a long job is going, and may ask it to finish early. */
public interface Progress {
    Progress SILENT = new Progress() {};

    /** A stage has begun, such as "searching beams". */
    default void stage(String name) {}

    /** So many of the stage's tasks have ended, of at most the total. */
    default void advanced(int done, int total) {}

    /** A beam search has been told its latest value, of at most the budget. */
    default void evaluated(int evaluations, int budget, double value, double best) {}

    /** True once the search should stop and the best beams so far be finished: on Ctrl-C, or at a time limit. */
    default boolean finishRequested() {
        return false;
    }
}
