/** The ways in that the service has to ask for work: a Kafka topic, a watched folder and Orthanc. */
@NullMarked
package org.beamwright.coordinator.intake;

import org.jspecify.annotations.NullMarked;
