/** Units of work, and the seam between code that asks for them and whatever runs them. */
@NullMarked
package org.beamwright.core.task;

import org.jspecify.annotations.NullMarked;
