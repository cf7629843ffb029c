/** The planner: from a case and its goals, through the beam search, to a certified and deliverable plan. */
@NullMarked
package org.beamwright.core.planning;

import org.jspecify.annotations.NullMarked;
