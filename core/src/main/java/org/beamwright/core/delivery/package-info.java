/** From ideal fluence to what a linac can deliver: the multileaf collimator and step-and-shoot segments. */
@NullMarked
package org.beamwright.core.delivery;

import org.jspecify.annotations.NullMarked;
