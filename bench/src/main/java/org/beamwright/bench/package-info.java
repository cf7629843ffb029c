/** The benchmarks' entry point. Each subject keeps its benchmarks in a package of its own. */
@NullMarked
package org.beamwright.bench;

import org.jspecify.annotations.NullMarked;
