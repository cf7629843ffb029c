package org.beamwright.core;

/** The user's input or call is wrong. The message names the file or option, the cause and the mend. */
public final class InputException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public InputException(String message) {
        super(message);
    }

    public InputException(String message, Throwable cause) {
        super(message, cause);
    }
}
