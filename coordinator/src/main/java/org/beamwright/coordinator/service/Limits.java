package org.beamwright.coordinator.service;

import java.time.Duration;

/**
 * What bounds a service's memory and disk.
 *
 * @param running how many jobs may hold a case in memory at once
 * @param unfinished how many jobs may be queued or running
 * @param caseBytes the size of one case, unpacked
 * @param reserveBytes with less free space than this, no job is taken or started
 * @param keep how long a job's case and plan are kept after it has ended
 */
public record Limits(int running, int unfinished, long caseBytes, long reserveBytes, Duration keep) {
    /** The most files in one case. */
    public static final int CASE_FILES = 5000;
}
