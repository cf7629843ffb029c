/** Structures as solids, made from flat contours or from masks, whichever format holds them. */
@NullMarked
package org.beamwright.formats.contours;

import org.jspecify.annotations.NullMarked;
