/** What every part of the planner shares: the error for bad input, and parallel loops. */
@NullMarked
package org.beamwright.core;

import org.jspecify.annotations.NullMarked;
