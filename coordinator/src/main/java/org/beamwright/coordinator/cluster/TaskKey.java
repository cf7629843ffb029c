package org.beamwright.coordinator.cluster;

import org.beamwright.proto.v1.TaskHeader;

/** Names a task within one run of a job. */
public record TaskKey(String runId, String taskId) {
    static TaskKey of(TaskHeader header) {
        return new TaskKey(header.getRunId(), header.getTaskId());
    }
}
