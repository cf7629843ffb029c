/**
 * Fluence map optimisation: one convex problem type, and solvers that prove their bounds. To use it, build a
 * FluenceProblem and give it to FluenceSolver.
 *
 * <p>The classes form layers, which stand on the subpackages. Each class uses only those named before it, and the two
 * methods do not use each other. ArchitectureTest reads this list and holds the code to it.
 *
 * <ol>
 *   <li>The influence matrix: SparseRows, RowOrder, Tiling, InfluenceMatrix, KernelChoice.
 *   <li>The problem: PenaltyTerms, PhaseTerms, RowLimits, Penalties, PhaseGroup, TiledProblem, Evaluator, FlatProblem,
 *       FluenceProblem, ListedProblem.
 *   <li>What every solver shares: SolverSettings, Solution, Point, SolverRun, Starts, StepRows, Certificate.
 *   <li>The first-order method: CoarseRows, CoarseMetric, QuasiNewton, SmoothedGradient, FirstOrder.
 *   <li>The interior-point method: Boundary, Slacks, HessianBuilder, HessianModel, NewtonSystem, StallDetector,
 *       InteriorPoint.
 *   <li>Hard limits, around either method: Multipliers, ConstrainedSolver.
 *   <li>The way in: FluenceSolver.
 * </ol>
 */
@NullMarked
package org.beamwright.core.fluence;

import org.jspecify.annotations.NullMarked;
