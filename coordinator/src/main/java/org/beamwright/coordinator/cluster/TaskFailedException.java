package org.beamwright.coordinator.cluster;

/** A task was given up, and with it its job. The message has the reason. */
public final class TaskFailedException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public TaskFailedException(String message) {
        super(message);
    }
}
