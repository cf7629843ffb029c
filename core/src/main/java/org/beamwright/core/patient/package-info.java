/** The patient as the planner sees them: densities and structures on one grid, with no identity. */
@NullMarked
package org.beamwright.core.patient;

import org.jspecify.annotations.NullMarked;
