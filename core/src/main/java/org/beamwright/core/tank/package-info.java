/** Scans of an open field in a water tank, by either dose engine. */
@NullMarked
package org.beamwright.core.tank;

import org.jspecify.annotations.NullMarked;
