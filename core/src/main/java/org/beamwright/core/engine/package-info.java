/** The dose engines, which turn any exposures into a dose on the patient's grid. */
@NullMarked
package org.beamwright.core.engine;

import org.jspecify.annotations.NullMarked;
