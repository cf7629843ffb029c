/** The L-BFGS direction, which both fluence maps and the shapes of segments are optimised along. */
@NullMarked
package org.beamwright.core.fluence.lbfgs;

import org.jspecify.annotations.NullMarked;
