/** One planning job, from its case to its folder, as both the command line and the service run it. */
@NullMarked
package org.beamwright.coordinator.plan;

import org.jspecify.annotations.NullMarked;
