/**
 * What a machine delivers, and how fluence becomes that. A {@code Treatment} holds fields of control points, which yield
 * the exposures that a dose engine takes. A {@code Sequencer} makes such fields from ideal fluence.
 */
@NullMarked
package org.beamwright.core.delivery;

import org.jspecify.annotations.NullMarked;
