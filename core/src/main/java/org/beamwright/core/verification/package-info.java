/** Recomputes a plan's dose by Monte Carlo, and tells where the planned dose differs from it. */
@NullMarked
package org.beamwright.core.verification;

import org.jspecify.annotations.NullMarked;
