/** Generated patients, for trying the planner with no data. */
@NullMarked
package org.beamwright.core.phantom;

import org.jspecify.annotations.NullMarked;
