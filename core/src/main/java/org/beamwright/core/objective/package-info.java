/**
 * Turns a case, its protocol and a set of beams into a fluence problem. It builds on {@code sampling} for the rows and on
 * {@code goals} for the criteria's penalties. Read it in this order:
 *
 * <ol>
 *   <li>What is asked: {@code PlanningCase}, {@code Phases} and {@code Resolution}.
 *   <li>The terms, which no beam changes: {@code Terms}, filled by {@code WrittenTerms}, {@code DefaultPenalties} and {@code
 *       Smoothness}, and held by {@code Objective}.
 *   <li>The matrix: a {@code BeamMatrix} for each beam, gathered by {@code BeamMatrices}.
 *   <li>The problem: {@code BeamSet} joins the two, and {@code IdealFluence} solves it.
 * </ol>
 */
@NullMarked
package org.beamwright.core.objective;

import org.jspecify.annotations.NullMarked;
