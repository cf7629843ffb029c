/** Benchmarks of the dose engines. */
@NullMarked
package org.beamwright.bench.dose;

import org.jspecify.annotations.NullMarked;
