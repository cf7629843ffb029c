/** Runs jobs' tasks on the workers of a Kafka cluster: fair sharing, replay, cancellation and lost tasks. */
@NullMarked
package org.beamwright.coordinator.cluster;

import org.jspecify.annotations.NullMarked;
