/** Fluence problems as MATLAB files, which other solvers can check. */
@NullMarked
package org.beamwright.formats.problem;

import org.jspecify.annotations.NullMarked;
