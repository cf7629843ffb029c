/** Dense symmetric matrices in single precision, and the Cholesky factors with which the solvers precondition. */
@NullMarked
package org.beamwright.core.fluence.dense;

import org.jspecify.annotations.NullMarked;
