/** Dose from fluence by a finite-size pencil beam, and the beam model that describes the linac. */
@NullMarked
package org.beamwright.core.dose;

import org.jspecify.annotations.NullMarked;
