package org.beamwright.coordinator.service;

import io.micrometer.core.instrument.MeterRegistry;
import java.time.Clock;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * What a service works with.
 *
 * @param log takes lines for the operator, which never identify a patient
 */
public record ServiceContext(
        JobStore data, Limits limits, Planning planning, MeterRegistry meters, Clock clock, Consumer<String> log) {
    /** Says so if the data folder's disk has less room than the reserve. */
    public Optional<String> diskTrouble() {
        long free = data.freeBytes();
        return free >= limits.reserveBytes()
                ? Optional.empty()
                : Optional.of("the data folder's disk has " + (free >> 20) + " MB free, and "
                        + (limits.reserveBytes() >> 20) + " MB must stay free; make room, or lower --keep-days");
    }
}
