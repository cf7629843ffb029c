/** A linac as data: its collimator, how fast it moves, and its beams. */
@NullMarked
package org.beamwright.core.machine;

import org.jspecify.annotations.NullMarked;
