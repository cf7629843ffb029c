package org.beamwright.coordinator.http;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.Optional;
import org.beamwright.core.InputException;

/** Where the service listens, and the token that callers must show. Off loopback there must be one. */
public record HttpSettings(String bind, int port, Optional<String> token) {
    public static final String TOKEN_VARIABLE = "BEAMWRIGHT_TOKEN";

    public HttpSettings {
        if (port < 0 || port > 65_535) {
            throw new InputException("--port must be from 0 to 65535, not " + port);
        }
        if (token.isEmpty() && !isLoopback(bind)) {
            throw new InputException("--bind " + bind + " lets other machines in, so it needs a token; set "
                    + TOKEN_VARIABLE + " or give --token-file");
        }
        if (token.isPresent() && !token.get().matches("[!-~]{16,1000}")) {
            throw new InputException(
                    "the token must be 16 to 1000 printable ASCII characters without spaces; make one with: openssl rand -hex 24");
        }
    }

    /** Leaves the token out. */
    @Override
    public String toString() {
        return bind + " port " + port;
    }

    private static boolean isLoopback(String bind) {
        try {
            return !bind.isBlank() && InetAddress.getByName(bind).isLoopbackAddress();
        } catch (UnknownHostException e) {
            throw new InputException(
                    "--bind " + bind + " is not an address; give one of this machine's, such as 127.0.0.1", e);
        }
    }
}
