/** Fits that take the noise out of a short Monte Carlo run (Aleman 2007, chapter 5). */
@NullMarked
package org.beamwright.core.fit;

import org.jspecify.annotations.NullMarked;
