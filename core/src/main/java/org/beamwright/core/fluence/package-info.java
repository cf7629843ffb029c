/** Fluence map optimisation: one convex problem type, its matrix kernels, and solvers that prove their bounds. */
@NullMarked
package org.beamwright.core.fluence;

import org.jspecify.annotations.NullMarked;
