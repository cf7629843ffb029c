package org.beamwright.coordinator.service;

/** A well-formed request that the service cannot carry out, now or ever. */
public final class RefusedException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public enum Reason {
        NO_SUCH_JOB,
        CONFLICT,
        TOO_LARGE,
        QUEUE_FULL,
        DISK_FULL,
        NOT_LEADING
    }

    private final Reason reason;

    public RefusedException(Reason reason, String message) {
        super(message);
        this.reason = reason;
    }

    public Reason reason() {
        return reason;
    }

    /** True if the same request can succeed later. */
    public boolean temporary() {
        return reason == Reason.QUEUE_FULL || reason == Reason.DISK_FULL || reason == Reason.NOT_LEADING;
    }
}
