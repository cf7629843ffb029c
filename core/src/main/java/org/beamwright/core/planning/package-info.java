/**
 * The planner: from a case and its goals, through the beam search, to a certified and deliverable plan. {@code Planner}
 * searches, then {@code Finishing} drives the steps, each a task for any worker: {@code OptimiseFluence}, {@code
 * SequenceFluence} and {@code SettleSegments}. {@code Review} judges the result.
 */
@NullMarked
package org.beamwright.core.planning;

import org.jspecify.annotations.NullMarked;
