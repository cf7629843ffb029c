/** Beam searches as ask/tell machines, which know no dose, thread or clock (Aleman 2007, chapter 3). */
@NullMarked
package org.beamwright.core.search;

import org.jspecify.annotations.NullMarked;
