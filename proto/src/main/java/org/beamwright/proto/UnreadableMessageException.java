package org.beamwright.proto;

/** A message is damaged, or comes from a newer version whose meaning this one would have to guess. */
public final class UnreadableMessageException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public UnreadableMessageException(String message) {
        super(message);
    }

    /** Says that the message has something, such as a field, that only a newer version knows. */
    public static UnreadableMessageException newer(String what) {
        return new UnreadableMessageException("a message comes from a newer version of Beamwright (it has " + what
                + "); run the same version on the coordinator and every worker");
    }
}
