/** The inner loops of fluence optimisation, in vector and in scalar code, and the tiles in which they read a matrix. */
@NullMarked
package org.beamwright.core.fluence.kernel;

import org.jspecify.annotations.NullMarked;
