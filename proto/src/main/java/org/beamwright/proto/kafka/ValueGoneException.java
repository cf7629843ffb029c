package org.beamwright.proto.kafka;

/** A large value is no longer where a message says: it has expired, or the broker has lost it. */
public final class ValueGoneException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    ValueGoneException(String why) {
        super("a large value cannot be read from " + Topics.VALUES + ": " + why);
    }
}
