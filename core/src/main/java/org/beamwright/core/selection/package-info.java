/** Chooses a plan's beams: lists the candidates, runs a search on the workers and re-ranks its best sets. */
@NullMarked
package org.beamwright.core.selection;

import org.jspecify.annotations.NullMarked;
