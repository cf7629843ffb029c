/** Which beams can be delivered: no collision, and no entry through an end where the CT is cut off. */
@NullMarked
package org.beamwright.core.clearance;

import org.jspecify.annotations.NullMarked;
