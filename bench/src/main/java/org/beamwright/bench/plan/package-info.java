/** Benchmarks of whole plans. */
@NullMarked
package org.beamwright.bench.plan;

import org.jspecify.annotations.NullMarked;
