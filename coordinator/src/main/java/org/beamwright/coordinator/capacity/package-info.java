/** Predicts how long jobs take on so many workers, by replaying recorded jobs through the coordinator's own queue. */
@NullMarked
package org.beamwright.coordinator.capacity;

import org.jspecify.annotations.NullMarked;
