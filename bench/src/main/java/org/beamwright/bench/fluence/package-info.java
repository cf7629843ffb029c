/** Benchmarks of fluence optimisation: the solvers beside SciPy, the dissertation's tables, and the kernels. */
@NullMarked
package org.beamwright.bench.fluence;

import org.jspecify.annotations.NullMarked;
