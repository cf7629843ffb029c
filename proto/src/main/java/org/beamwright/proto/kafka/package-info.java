/** Beamwright on Kafka: reaching a broker, the topics, and large values in chunks. */
@NullMarked
package org.beamwright.proto.kafka;

import org.jspecify.annotations.NullMarked;
