/** Turns a case, its protocol and a set of beams into a fluence problem: rows, penalty terms and matrix. */
@NullMarked
package org.beamwright.core.objective;

import org.jspecify.annotations.NullMarked;
