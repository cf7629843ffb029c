/** A stateless worker: it takes a task from Kafka, computes it and publishes the result. */
@NullMarked
package org.beamwright.worker;

import org.jspecify.annotations.NullMarked;
